// Whether an installation is open now. docs/unattended.md has the words that opening hours are written in.
#pragma once

#include <algorithm>
#include <array>
#include <bitset>
#include <cstddef>
#include <optional>
#include <sstream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "system/local_time.hpp"
#include "wellenwerk/support/job.hpp"
#include "wellenwerk/support/pd_names.hpp"

namespace wellenwerk::hours {

inline constexpr int kDay = 24 * 60, kWeek = 7 * kDay;  // in minutes
using Days = std::bitset<7>;                            // from Monday
using Week = std::bitset<kWeek>;

inline std::vector<std::string> wordsIn(const std::vector<std::string>& texts) {
    std::vector<std::string> words;
    for (const std::string& given : texts) {
        std::string spaced = lowerCase(given);
        std::replace_if(
            spaced.begin(), spaced.end(), [](char c) { return c == ',' || c == ';'; }, ' ');
        std::istringstream stream(spaced);
        for (std::string word; stream >> word;) words.push_back(word);
    }
    return words;
}

/// A day's English name, of which two letters are enough.
inline std::optional<int> dayIn(std::string_view word) {
    int day = 0;
    for (const std::string_view name :
         {"monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"}) {
        if (word.size() >= 2 && name.substr(0, word.size()) == word) return day;
        ++day;
    }
    return std::nullopt;
}

/// H, H:MM or HH:MM, up to 24:00.
inline std::optional<int> minuteIn(std::string_view word) {
    const std::size_t colon = word.find(':');
    const std::string hour(word.substr(0, colon));
    const std::string minute(colon == std::string_view::npos ? "00" : word.substr(colon + 1));
    if (hour.empty() || hour.size() > 2 || minute.size() != 2 ||
        (hour + minute).find_first_not_of("0123456789") != std::string::npos)
        return std::nullopt;
    const int total = std::stoi(hour) * 60 + std::stoi(minute);
    if (minute[0] > '5' || total > kDay) return std::nullopt;
    return total;
}

inline Week weekOf(const std::vector<std::string>& words) {
    if (words.size() == 1 && words[0] == "always") return Week().set();
    Week week;
    if (words.size() == 1 && words[0] == "never") return week;
    Days days = Days().set();
    bool needsTimes = false;
    for (const std::string& word : words) {
        const std::size_t dash = word.find('-');
        const std::string left = word.substr(0, dash);
        const std::string right = dash == std::string::npos ? left : word.substr(dash + 1);
        if (const auto first = dayIn(left), last = dayIn(right); first && last) {
            if (!needsTimes) days.reset();
            needsTimes = true;
            for (int i = 0; i <= (*last - *first + 7) % 7; ++i)
                days.set(static_cast<std::size_t>((*first + i) % 7));
            continue;
        }
        const auto from = minuteIn(left), to = minuteIn(right);
        if (!from || !to || *from == *to)
            throw std::runtime_error("hours: '" + word +
                                     "' is neither days, as in tue-fri, nor times, as in 10:00-18:30");
        needsTimes = false;
        const int end = *to > *from ? *to : *to + kDay;
        for (int day = 0; day < 7; ++day) {
            for (int minute = *from; days[static_cast<std::size_t>(day)] && minute < end; ++minute)
                week.set(static_cast<std::size_t>((day * kDay + minute) % kWeek));
        }
    }
    if (words.empty()) throw std::runtime_error("hours is empty; give times, 'always' or 'never'");
    if (needsTimes) throw std::runtime_error("hours: '" + words.back() + "' has no times after it");
    return week;
}

/// Seconds since Monday began: of a day and a time, or else of now.
inline int secondIn(const std::vector<std::string>& words) {
    if (words.empty()) {
        const std::tm now = os::localTime();
        return ((now.tm_wday + 6) % 7 * kDay + now.tm_hour * 60 + now.tm_min) * 60 + std::min(now.tm_sec, 59);
    }
    const auto day = dayIn(words.front()), minute = minuteIn(words.back());
    if (words.size() != 2 || !day || !minute)
        throw std::runtime_error("at must be a day and a time, as in fri 23:30");
    return (*day * kDay + *minute) * 60;
}

struct OpeningHours {
    static constexpr const char* name = "openingHours";
    static constexpr const char* summary = "tells from the machine's clock whether an installation is open";
    static constexpr Place place = Place::Host;
    static constexpr std::array params{
        field::text("hours", "as in: tue-fri 10:00-18:00 sat 20:00-2:00. Without it, always").list(),
        field::number("fade", 30, 0, 3600, "s",
                      "the level rises so long after opening, and falls before closing"),
        field::text("at", "a day and a time to ask about instead of now, as in: fri 23:30").list(),
    };
    WELLENWERK_ENUM(Id, params, Hours, Fade, At);
    static constexpr std::array results{
        field::flag("open", "whether it is open"),
        field::number("level", "", "0 while it is closed, and 1 between the fades"),
    };
    WELLENWERK_ENUM(Result, results, Open, Level);

    static void run(JobCall& call) {
        const Week week = call[Hours].isGiven() ? weekOf(wordsIn(call[Hours].texts)) : Week().set();
        const int now = secondIn(wordsIn(call[At].texts));
        const auto isOpen = [&](int away) {
            return week[static_cast<std::size_t>((now / 60 + away + kWeek) % kWeek)];
        };
        if (!isOpen(0)) {
            call.results = {0.0, 0.0};
            return;
        }
        int before = 0, after = 1;
        while (before < kDay && isOpen(-before - 1)) ++before;
        while (after < kDay && isOpen(after)) ++after;
        const double edge = std::min(before * 60 + now % 60, after * 60 - now % 60),
                     fade = call[Fade].number();
        call.results = {1.0, edge >= fade ? 1.0 : edge / fade};
    }
};

inline constexpr auto jobs = jobTypesOf<OpeningHours>;

}  // namespace wellenwerk::hours
