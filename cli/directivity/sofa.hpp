// Reads a directivity from a SOFA file (AES69): transfer functions or impulse responses.
#pragma once

#include <cstring>
#include <fstream>
#include <numeric>

#include "../progress.hpp"
#include "radiation.hpp"
#include "sofa_geometry.hpp"
#include "wellenwerk/directivity/mean_spectrum.hpp"

namespace wellenwerk::cli {

/// The mean power in each band, from powers at rising frequencies. A band without any of them is
/// interpolated in decibels and octaves, or holds the nearest.
inline Levels levelsInBands(const std::vector<double>& frequencies, const std::vector<double>& powers) {
    const auto indexOf = [&](double hertz) {
        return std::lower_bound(frequencies.begin(), frequencies.end(), hertz) - frequencies.begin();
    };
    const auto count = static_cast<std::ptrdiff_t>(frequencies.size());
    Levels levels{};
    for (int band = 0; band < kBands; ++band) {
        const auto first = indexOf(directivity::bandCentre(band - 0.5)),
                   end = indexOf(directivity::bandCentre(band + 0.5));
        if (first < end) {
            const double sum = std::accumulate(powers.begin() + first, powers.begin() + end, 0.0);
            levels[band] = directivity::levelOfPower(sum / static_cast<double>(end - first));
        } else if (first == 0 || first == count || frequencies[first - 1] <= 0) {
            levels[band] = directivity::levelOfPower(powers[std::min(first, count - 1)]);
        } else {
            const double part = std::log(directivity::bandCentre(band) / frequencies[first - 1]) /
                                std::log(frequencies[first] / frequencies[first - 1]);
            levels[band] = (1 - part) * directivity::levelOfPower(powers[first - 1]) +
                           part * directivity::levelOfPower(powers[first]);
        }
    }
    return levels;
}

/// Directions run along the receivers of one measurement, or, where the source moves or turns through more
/// of them, along the measurements of one receiver. Either one is a "set". Failures throw, with the cause
/// alone.
class SofaReader {
public:
    SofaReader(const std::string& path, bool isColatitude)
        : file_(checkedPath(path)),
          data_(findData()),
          source_(file_, "Source"),
          listener_(file_, "Listener"),
          receivers_(file_, "ReceiverPosition", {0, 0, 0}),
          sourceTurns_(source_.view.moves() || source_.up.moves()) {
        if (isColatitude) {
            // Fixed receivers hold the directions, if there are any.
            SofaPoints& points = receivers_.hasAngles()         ? receivers_
                                 : source_.position.hasAngles() ? source_.position
                                                                : listener_.position;
            if (!points.hasAngles())
                throw std::runtime_error("--colatitude needs spherical positions, and it lists none");
            points.takeAsColatitude();
        }
        const bool moves = sourceTurns_ || source_.position.moves() || listener_.position.moves() ||
                           listener_.view.moves() || receivers_.moves();
        if (moves && data_.size('M') > data_.size('R') && measurementsCoverMore()) std::swap(along_, across_);
    }

    /// What may have been misread.
    std::vector<std::string> doubts() const {
        std::vector<std::string> found;
        for (const SofaPoints* points :
             {&receivers_, &source_.position, &listener_.position, &source_.view}) {
            if (along_ == 'R' && points != &receivers_) break;
            if (std::string doubt = points->doubt(); !doubt.empty()) found.push_back(std::move(doubt));
        }
        return found;
    }

    std::size_t sets() const noexcept { return data_.size(across_); }
    const char* setName() const noexcept { return across_ == 'M' ? "measurements" : "receivers"; }
    std::string attribute(const char* name) const { return file_.text(name); }

    Radiation read(std::size_t set) const {
        Radiation radiation;
        radiation.levels = data_.name == "Data.IR" ? fromImpulses(set) : fromSpectra(set);
        for (std::size_t i = 0; i < data_.size(along_); ++i) {
            const Point place = along_ == 'R' ? heardAt(set, i) : measuredAt(i, set);
            if (place.length() < 1e-9) {
                throw std::runtime_error("position " + std::to_string(i + 1) +
                                         " lies at the source itself, and so has no direction");
            }
            radiation.places.push_back(place);
        }
        return radiation;
    }

private:
    static const std::string& checkedPath(const std::string& path) {
        const auto refuse = [](const std::string& found) {
            throw std::runtime_error(found + ", but a SOFA file (netCDF-4) is needed");
        };
        std::error_code error;
        if (std::filesystem::exists(path, error) && !std::filesystem::is_regular_file(path, error))
            refuse("it is a folder or a device");
        std::ifstream stream(path, std::ios::binary);
        if (!stream) throw std::runtime_error(std::strerror(errno));
        std::string head(4100, '\0');
        head.resize(stream.read(head.data(), static_cast<std::streamsize>(head.size())).gcount());
        const auto begins = [&](const char* mark) { return head.rfind(mark, 0) == 0; };
        if (begins("CDF") || head.find("\x89HDF") != std::string::npos) return path;
        if (head.empty()) refuse("the file is empty");
        if (head.find("WAVE") == 8) refuse("it is a WAV sound file (for `directivity fit`)");
        if (begins("FORM") || begins("fLaC") || begins("caff") || begins("OggS"))
            refuse("it is a sound file (for `directivity fit`)");
        if (begins("PK\3\4")) refuse("it is a ZIP archive");
        refuse(head.find('\0') == std::string::npos ? "it is text" : "it is data of an unknown kind");
        return path;
    }

    NetcdfFile::Variable findData() const {
        const std::string needed = "SOFA's Data.Real and Data.Imag, or Data.IR, are needed";
        auto data = file_.variable("Data.Real");
        if (!data.exists()) data = file_.variable("Data.IR");
        if (!data.exists() && attribute("Conventions") != "SOFA")
            throw std::runtime_error("it is a netCDF file, but not SOFA: " + needed);
        if (!data.exists())
            throw std::runtime_error("it holds data of the type '" + attribute("DataType") + "', but " +
                                     needed);
        if (data.axes.find('N') == std::string::npos ||
            data.axes.find_first_not_of("MRNEI") != std::string::npos)
            throw std::runtime_error(data.name + " has the dimensions " + data.axes +
                                     ", but M, R and N are needed");
        if (data.size('E') > 1) {
            throw std::runtime_error(
                data.name + " has " + std::to_string(data.size('E')) +
                " emitters or spherical harmonics, but one value per direction is needed");
        }
        if (file_.variable("ReceiverPosition").size('R') != data.size('R'))
            throw std::runtime_error("ReceiverPosition is missing, or does not list every receiver");
        return data;
    }

    NetcdfFile::Variable required(const std::string& name) const {
        auto variable = file_.variable(name);
        if (!variable.exists())
            throw std::runtime_error("it has " + data_.name + ", but " + name + " is needed too");
        return variable;
    }

    Point heardAt(std::size_t measurement, std::size_t receiver) const noexcept {
        return source_.fromRoom(listener_.toRoom(receivers_.at(measurement, receiver), measurement),
                                measurement);
    }

    /// Where only the source moves, it stands for the direction, as in a head's transfer functions.
    Point measuredAt(std::size_t measurement, std::size_t receiver) const noexcept {
        return isSeenFromSource_ ? heardAt(measurement, receiver)
                                 : listener_.fromRoom(source_.position.at(measurement), measurement);
    }

    /// How many of `count` places lie in directions 5 degrees apart, up to a limit.
    template <class Place>
    static std::size_t countDirections(std::size_t count, std::size_t limit, Place place) {
        std::vector<Point> found;
        for (std::size_t i = 0; i < count && found.size() < limit; ++i) {
            const Point at = place(i);
            if (at.length() < 1e-9) continue;
            const Point unit = at * (1 / at.length());
            if (std::none_of(found.begin(), found.end(), [&](Point p) { return p.dot(unit) > 0.9963; }))
                found.push_back(unit);
        }
        return found.size();
    }

    /// A player who sways from note to note gives many measurements, but few directions.
    bool measurementsCoverMore() const {
        const std::size_t receivers = data_.size('R');
        const std::size_t fixed =
            countDirections(receivers, receivers, [&](std::size_t r) { return heardAt(0, r); });
        const auto coversMore = [&](std::size_t r) {
            return countDirections(data_.size('M'), fixed + 1,
                                   [&](std::size_t m) { return measuredAt(m, r); }) > fixed;
        };
        return receivers == 1 || coversMore(0) || coversMore(receivers / 2) || coversMore(receivers - 1);
    }

    std::vector<Levels> fromSpectra(std::size_t set) const {
        const auto real = file_.read(data_, across_, set),
                   imaginary = file_.read(required("Data.Imag"), across_, set);
        const std::vector<double> given = file_.read(required("N")).values;
        if (imaginary.shape.sizes != real.shape.sizes || given.size() != data_.size('N'))
            throw std::runtime_error("Data.Real, Data.Imag and the frequencies N differ in size");
        std::vector<std::size_t> order(given.size());
        std::iota(order.begin(), order.end(), 0);
        std::sort(order.begin(), order.end(),
                  [&](std::size_t a, std::size_t b) { return given[a] < given[b]; });
        std::vector<double> frequencies = given, powers(given.size());
        std::sort(frequencies.begin(), frequencies.end());
        if (frequencies.back() <= 0) throw std::runtime_error("N holds no frequency above 0 Hz");
        std::vector<Levels> levels(data_.size(along_));
        const std::size_t row = real.stride(along_), step = real.stride('N');
        for (std::size_t i = 0; i < levels.size(); ++i) {
            for (std::size_t n = 0; n < order.size(); ++n) {
                const std::size_t at = i * row + order[n] * step;
                powers[n] = real.values[at] * real.values[at] + imaginary.values[at] * imaginary.values[at];
            }
            levels[i] = levelsInBands(frequencies, powers);
        }
        return levels;
    }

    std::vector<Levels> fromImpulses(std::size_t set) const {
        const auto responses = file_.read(data_, across_, set);
        const double rate = file_.read(required("Data.SamplingRate"), across_, set).values[0];
        if (rate < 100 || rate > 1e7)
            throw std::runtime_error("Data.SamplingRate is not from 100 Hz to 10 MHz");
        const std::size_t length = data_.size('N');
        // Zeros bring the bins within 3 Hz of each other, so that every band has some.
        const auto fft = dsp::RealFft::plan(
            dsp::fftSizeFor(std::max(static_cast<int>(length), static_cast<int>(rate / 3))));
        const dsp::FftArray<float> samples(fft.size());
        const dsp::FftArray<dsp::Complex> bins(fft.bins());
        std::vector<double> frequencies(fft.bins()), powers(fft.bins());
        for (int bin = 0; bin < fft.bins(); ++bin) frequencies[bin] = bin * rate / fft.size();
        std::vector<Levels> levels(data_.size(along_));
        const std::size_t row = responses.stride(along_), step = responses.stride('N');
        for (std::size_t i = 0; i < levels.size(); ++i) {
            for (std::size_t n = 0; n < length; ++n)
                samples.data()[n] =
                    static_cast<float>(std::clamp(responses.values[i * row + n * step], -1e20, 1e20));
            fft.forward(samples.data(), bins.data());
            for (int bin = 0; bin < fft.bins(); ++bin) {
                const double real = bins[bin].real(), imaginary = bins[bin].imag();
                powers[bin] = real * real + imaginary * imaginary;
            }
            levels[i] = levelsInBands(frequencies, powers);
            reportProgress(0.5 * static_cast<double>(i) / static_cast<double>(levels.size()));
        }
        return levels;
    }

    NetcdfFile file_;
    NetcdfFile::Variable data_;
    SofaBody source_, listener_;
    SofaPoints receivers_;
    bool sourceTurns_;
    bool isSeenFromSource_ = sourceTurns_ || receivers_.moves() || listener_.position.moves();
    char along_ = 'R', across_ = 'M';
};

}  // namespace wellenwerk::cli
