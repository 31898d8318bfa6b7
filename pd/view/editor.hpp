// Changes a view's settings together with the text of its box: for Properties, the handle, undo and saving.
#pragma once

#include <g_canvas.h>

#include <charconv>

#include "box_text.hpp"
#include "picture.hpp"

namespace wellenwerk::pd {

class ViewEditor {
public:
    struct Subject {
        std::function<State()> settings;
        std::function<void(const Setting&)> apply;
    };
    /// What Pd sends to the box to undo or redo, with a box's text.
    static constexpr const char* kUndo = "wellenwerk-undo";

    /// Make it before the creation arguments are read.
    ViewEditor(t_object* object, t_glist* glist, Subject subject)
        : object_(object), glist_(glist), subject_(std::move(subject)), defaults_(subject_.settings()) {}

    const State& defaults() const noexcept { return defaults_; }
    /// The box's text stands for the settings as they are now.
    void settle() { known_ = subject_.settings(); }

    /// Writes the values that messages or the pointer have changed. Names and dollars stay as they were
    /// typed.
    void catchUp() {
        BoxText text = read();
        bool isChanged = false;
        for (const Setting& now : subject_.settings()) {
            if (isName(now.name) || hasDollar(text.get(now.name))) continue;
            if (shown(now.words) == shown(BoxText::wordsIn(known_, now.name))) continue;
            putValue(text, now.name);
            isChanged = true;
        }
        if (isChanged) write(text);
        settle();
    }

    /// For Tcl: each setting's name and text.
    std::string fields() {
        catchUp();
        const BoxText text = read();
        std::string list;
        for (const Setting& now : known_) {
            const std::vector<Word> typed = text.get(now.name);
            list += " " + now.name + " " +
                    tclWord(shown(isName(now.name) || hasDollar(typed) ? typed : now.words));
        }
        return list;
    }

    /// Begins a step with pairs of a setting's name and its text, as `encoded` spells it.
    void edit(Atoms fields) {
        begin();
        for (int i = 0; i + 1 < fields.size(); i += 2) {
            const std::string name = textAt(fields, i);
            const auto isIt = [&](const Setting& each) { return each.name == name; };
            if (std::any_of(defaults_.begin(), defaults_.end(), isIt))
                change(name, typedIn(decoded(textAt(fields, i + 1)), name == "set" || !isName(name)));
        }
    }

    /// The changes between `begin` and `end` are one step.
    void begin() {
        catchUp();
        before_ = spelled();
    }
    void change(const std::string& name, const std::vector<Word>& typed) {
        if (std::any_of(typed.begin(), typed.end(), BoxText::isFlag))
            throw std::runtime_error("'" + shown(typed) + "' would be read as a flag; " + name +
                                     " stays as it is");
        apply(name, typed);
        BoxText text = read();
        const auto isNumber = [](const Word& word) {
            return word.a_type == A_FLOAT || word.a_type == A_DOLLAR;
        };
        const bool isArgument = hasDollar(typed) && std::all_of(typed.begin(), typed.end(), isNumber);
        isName(name) || isArgument ? text.put(name, typed) : putValue(text, name);
        write(text);
        settle();
    }
    void end() {
        Word before(encoded(before_)), after(encoded(spelled()));
        if (before_.empty() || before_ == spelled()) return;
        pd_undo_set_objectstate(glist_, &object_->ob_pd, gensym(kUndo), 1, &before, 1, &after);
        canvas_dirty(glist_, 1);
        before_.clear();
    }

    void undo(const std::string& word) {
        catchUp();
        const BoxText old = read();
        const std::string spelling = decoded(word);
        if (spelling.empty()) return;
        binbuf_text(object_->te_binbuf, spelling.data(), spelling.size());
        const BoxText text = read();
        for (const Setting& each : defaults_) {
            if (shown(old.get(each.name)) != shown(text.get(each.name)))
                apply(each.name, text.get(each.name));
        }
        settle();
    }

private:
    /// A letter and then bytes in hexadecimal, which neither Tcl nor Pd takes for anything else.
    static std::string encoded(const std::string& text) {
        constexpr std::string_view kDigits = "0123456789abcdef";
        std::string word = "x";
        for (const char letter : text) {
            const std::size_t byte = static_cast<unsigned char>(letter);
            word.append({kDigits[byte / 16], kDigits[byte % 16]});
        }
        return word;
    }
    static std::string decoded(const std::string& word) {
        std::string text;
        for (std::size_t i = 1; i + 1 < word.size(); i += 2) {
            unsigned char byte = ' ';
            std::from_chars(word.data() + i, word.data() + i + 2, byte, 16);
            text += static_cast<char>(std::max<unsigned char>(byte, ' '));
        }
        return text;
    }

    static std::vector<Word> typedIn(const std::string& text, bool isList) {
        std::string escaped;
        for (const char letter : text) {
            if (letter == ',' || letter == ';' || letter == '\\' || (letter == ' ' && !isList))
                escaped += '\\';
            escaped += letter;
        }
        const std::unique_ptr<t_binbuf, void (*)(t_binbuf*)> words(binbuf_new(), binbuf_free);
        binbuf_text(words.get(), escaped.data(), escaped.size());
        return {binbuf_getvec(words.get()), binbuf_getvec(words.get()) + binbuf_getnatom(words.get())};
    }

    static std::string shown(const std::vector<Word>& words) {
        std::string text;
        for (const Word& word : words) {
            const bool isText = word.a_type == A_SYMBOL || word.a_type == A_DOLLSYM;
            std::array<char, MAXPDSTRING> other{};
            if (!isText) atom_string(&word, other.data(), MAXPDSTRING);
            text.append(text.empty() ? "" : " ").append(isText ? word.a_w.w_symbol->s_name : other.data());
        }
        return text;
    }

    static bool isDollar(const Word& word) { return word.a_type == A_DOLLAR || word.a_type == A_DOLLSYM; }
    static bool hasDollar(const std::vector<Word>& words) {
        return std::any_of(words.begin(), words.end(), isDollar);
    }
    /// A name or a text, which a new view is without.
    bool isName(const std::string& name) const { return BoxText::wordsIn(defaults_, name).empty(); }

    void apply(const std::string& name, std::vector<Word> words) {
        for (Word& word : words) {
            if (!isDollar(word)) continue;
            t_symbol* real = canvas_realizedollar(glist_, gensym(shown({word}).c_str()));
            const std::vector<Word> parsed = typedIn(real->s_name, false);
            const bool isNumber = word.a_type == A_DOLLAR && !parsed.empty() && parsed[0].a_type == A_FLOAT;
            word = isNumber ? parsed[0] : Word(real);
        }
        subject_.apply({name, words.empty() ? BoxText::wordsIn(defaults_, name) : words});
    }

    void putValue(BoxText& text, const std::string& name) const {
        const std::vector<Word> now = BoxText::wordsIn(subject_.settings(), name);
        text.put(name, shown(now) == shown(BoxText::wordsIn(defaults_, name)) ? std::vector<Word>() : now);
    }

    BoxText read() const {
        return {{binbuf_getvec(object_->te_binbuf) + 1, binbuf_getnatom(object_->te_binbuf) - 1}, defaults_};
    }
    void write(const BoxText& text) {
        std::vector<t_atom> atoms = text.atoms();
        atoms.insert(atoms.begin(), *binbuf_getvec(object_->te_binbuf));
        binbuf_clear(object_->te_binbuf);
        binbuf_add(object_->te_binbuf, static_cast<int>(atoms.size()), atoms.data());
    }
    std::string spelled() const {
        char* letters = nullptr;
        int length = 0;
        binbuf_gettext(object_->te_binbuf, &letters, &length);
        std::string text(letters, static_cast<std::size_t>(length));
        freebytes(letters, static_cast<std::size_t>(length));
        return text;
    }

    t_object* object_;
    t_glist* glist_;
    Subject subject_;
    State defaults_, known_;
    std::string before_;
};

}  // namespace wellenwerk::pd
