#include "networks_file.hpp"

#include <cfloat>
#include <deque>

#include "networks.hpp"
#include "wellenwerk/networks/saved_form.hpp"
#include "wellenwerk/support/table_text.hpp"

namespace wellenwerk::networks {
namespace {

constexpr std::string_view kSignature = "wellenwerk-network";
constexpr int kVersion = 1;
constexpr std::size_t kMostMegabytes = 1024;
constexpr std::array kDialects{"control", "signal"};

/// Writes each answer as a line.
class Writer : public Host {
public:
    std::string text;

    void begin(const char* selector) override {
        text += selector;
        isKeyword_ = true;
    }
    void add(Atom atom) override {
        text += ' ';
        if (!atom.isText()) {
            addNumber(std::isfinite(atom.number) ? atom.number : 0);
        } else if (isKeyword_) {
            text += atom.text;
        } else {
            addName(atom.text);
        }
        isKeyword_ = false;
    }
    void send() override { text += '\n'; }
    void fault(const char* line) override { throw std::logic_error(line); }

private:
    void addNumber(float number) {
        std::array<char, 32> digits{};
        for (const int count : {6, 9}) {
            std::snprintf(digits.data(), digits.size(), "%.*g", count, static_cast<double>(number));
            if (std::strtof(digits.data(), nullptr) == number) break;
        }
        std::replace(digits.begin(), digits.end(), ',', '.');
        text += digits.data();
    }
    void addName(std::string_view name) {
        const auto isAscii = [](unsigned char c) { return c < 0x80; };
        const bool isUtf8 =
            std::all_of(name.begin(), name.end(), isAscii) || os::toUtf8(name, "UTF-8").isWhole;
        text += '"';
        for (const char c : name) {
            if (c == '"' || c == '%' || (isAscii(c) ? c < ' ' : !isUtf8)) {
                std::array<char, 4> code{};
                std::snprintf(code.data(), code.size(), "%%%02X", static_cast<unsigned char>(c));
                text += code.data();
            } else {
                text += c;
            }
        }
        text += '"';
    }

    bool isKeyword_ = false;
};

/// What stands between quotation marks, where % leads a byte in hexadecimal.
std::string unescaped(std::string_view name) {
    std::string plain;
    for (std::size_t i = 0; i < name.size(); ++i) {
        unsigned byte = 0;
        const char* code = name.data() + i + 1;
        const bool isCode = name[i] == '%' && i + 2 < name.size() &&
                            std::from_chars(code, code + 2, byte, 16).ptr == code + 2 && byte != 0;
        plain += isCode ? static_cast<char>(byte) : name[i];
        if (isCode) i += 2;
    }
    return plain;
}

class Reader : public Host {
public:
    Reader(const Model& model, const std::string& source) : model_(model), source_(source) {}

    std::vector<std::string> read(std::string_view rest) {
        if (rest.find('\0') != rest.npos) fail("it is not text");
        const float ownRate = model_.header().rate;
        while (!rest.empty()) {
            const std::size_t end = std::min(rest.find('\n'), rest.size());
            ++line_;
            if (split(rest.substr(0, end))) obey();
            rest.remove_prefix(std::min(end + 1, rest.size()));
        }
        line_ = 0;
        if (!hasBegun_) fail("it is empty");
        if (needsEnd_) fail("it is cut short: its last line, 'end', is missing");
        settle(model_);
        if (dialect_ != model_.shape().dialect) translate();
        isOver_ = true;
        const Atom rate = ownRate;
        if (model_.isSignal()) apply(model_, *this, "rate", {&rate, 1});
        return warnings_;
    }

    void fault(const char* line) override {
        if (!isOver_) fail(line);
        warnings_.emplace_back(line);
    }

private:
    [[noreturn]] void fail(const std::string& cause) const { throw TableError(source_, line_, cause); }

    /// False for a blank line or a comment.
    bool split(std::string_view line) {
        words_.clear();
        atoms_.clear();
        line = text::trimmed(line);
        text::dropSuffix(line, ";");
        while (!(line = text::trimmed(line)).empty() && line[0] != '#' && line.substr(0, 2) != "//") {
            if (text::dropPrefix(line, "\"")) {
                const std::size_t end = line.find('"');
                if (end == line.npos) fail("a quotation mark is not closed");
                atoms_.emplace_back(words_.emplace_back(unescaped(line.substr(0, end))).c_str());
                line.remove_prefix(end + 1);
                continue;
            }
            std::string_view word = line.substr(0, line.find_first_of(" \t"));
            word = word.substr(0, word.find("\xC2\xA0"));
            line.remove_prefix(word.size());
            const std::optional<text::Number> number = text::parseNumber(word);
            if (number && number->mayBeGroup && number->mark == ',')
                fail("the comma in " + std::string(word) +
                     " may set off thousands; write a point or nothing");
            if (number && std::abs(number->value) > 3.4028235e38) fail(std::string(word) + " is too large");
            atoms_.push_back(number ? Atom(std::clamp<double>(number->value, -FLT_MAX, FLT_MAX))
                                    : Atom(words_.emplace_back(word).c_str()));
        }
        return !atoms_.empty();
    }

    void obey() {
        const Command command{model_,
                              *this,
                              atoms_[0].isText() ? atoms_[0].text : "",
                              {atoms_.data() + 1, static_cast<int>(atoms_.size()) - 1}};
        if (!hasBegun_) {
            if (command.selector != kSignature || command.whole(0) < 1)
                fail("it is no network: its first line must be 'wellenwerk-network 1'");
            if (command.whole(0) > kVersion) fail("it is from a newer version of Wellenwerk");
            hasBegun_ = true;
        } else if (command.selector == "network") {
            checkShape(command);
        } else if (command.selector == "end") {
            needsEnd_ = false;
        } else if (command.selector.empty()) {
            fail("a message begins with its name");
        } else {
            apply(model_, *this, command.selector.data(), command.atoms);
        }
    }

    void checkShape(const Command& command) {
        const int dialect = saved::placeOf(kDialects, command.text(1));
        if (!command.isNumber(0) || dialect < 0 || !command.hasNumbers(2, 2))
            fail("network: needs the dimensions, 'control' or 'signal', and the counts of masses and links");
        const auto count = [](int number) { return std::to_string(number); };
        const Shape& shape = model_.shape();
        if (command.whole(0) != shape.dimensions)
            fail("it is " + count(command.whole(0)) + "-D, and this network is " + count(shape.dimensions) +
                 "-D");
        if (command.whole(2) > shape.masses || command.whole(3) > shape.links) {
            fail("it has " + count(command.whole(2)) + " masses and " + count(command.whole(3)) +
                 " links, but this network has room for " + count(shape.masses) + " and " +
                 count(shape.links));
        }
        dialect_ = static_cast<Dialect>(dialect);
        needsEnd_ = true;
    }

    /// A signal model scales DEnvOffset by DEnv, and holds no links' forces between its steps.
    void translate() const {
        const Model::Masses& mass = model_.mass;
        for (int i = 0; i < model_.masses(); ++i) {
            if (!model_.isSignal()) {
                mass.dragOffset[i] *= mass.drag[i];
                continue;
            }
            mass.dragOffset[i] = mass.drag[i] != 0 ? mass.dragOffset[i] / mass.drag[i] : 0;
            model_.set(mass.force, i, {});
        }
        model_.changedConstants();
    }

    const Model& model_;
    const std::string& source_;
    Dialect dialect_ = model_.shape().dialect;
    int line_ = 0;
    bool hasBegun_ = false;
    bool isOver_ = false;
    bool needsEnd_ = false;
    std::deque<std::string> words_;
    std::vector<Atom> atoms_;
    std::vector<std::string> warnings_;
};

}  // namespace

std::string textOf(const Model& model) {
    settle(model);
    Writer writer;
    writer.answer(kSignature.data(), {kVersion});
    writer.text += "network " + std::to_string(model.dimensions()) + " " + kDialects[model.isSignal()] + " " +
                   std::to_string(model.masses()) + " " + std::to_string(model.links()) + "\n";
    saved::describe(model, writer);
    writer.answer("end", {});
    return std::move(writer.text);
}

void writeFile(const Model& model, const std::string& path) {
    const std::string text = textOf(model);
    if (text.size() > kMostMegabytes << 20)
        throw WriteError("cannot write '" + path + "': it would be larger than 1024 MB");
    replaceFile(path, {text});
}

std::vector<std::string> readText(const Model& model, const std::string& bytes, const std::string& source) {
    return Reader(model, source).read(TableText::decode(bytes, source));
}

std::vector<std::string> readFile(const Model& model, const std::string& path) {
    return readText(model, TableText::readBytes(path, kMostMegabytes), path);
}

}  // namespace wellenwerk::networks
