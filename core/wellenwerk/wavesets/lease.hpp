#pragma once
// IWYU pragma: private

#include "wellenwerk/wavesets/store.hpp"

namespace wellenwerk::wavesets {

/// Decides which of several writers records into a store: the newest that is running.
/// A writer cannot say when it ends, so the one that records renews its claim in every block.
class Lease {
public:
    /// Whether the last one to record was this writer.
    bool isHolder(const Store& store) const noexcept {
        return ticket_ != 0 && store.header.writer == ticket_;
    }

    /// Returns whether this writer may record the block. If so, it must commit the header.
    bool claim(Store& store, const Block& block) noexcept {
        Header& header = store.header;
        if (ticket_ == 0) ticket_ = ++header.tickets;
        lead_ = std::max(lead_, static_cast<std::uint32_t>(block.lead));
        const std::uint32_t due = block.time + static_cast<std::uint32_t>(block.lead);
        const std::uint32_t silence = std::min(due - header.writerDue, header.writerDue - due);
        if (header.writer > ticket_ && silence <= std::max(lead_, header.writerLead)) return false;
        header.writer = ticket_;
        header.writerTime = block.time + static_cast<std::uint32_t>(block.frames);
        header.writerDue = due;
        header.writerLead = lead_;
        return true;
    }

private:
    std::uint32_t ticket_ = 0;
    std::uint32_t lead_ = 0;
};

}  // namespace wellenwerk::wavesets
