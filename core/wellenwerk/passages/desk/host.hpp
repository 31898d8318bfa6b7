// What the annotator's desk asks of its host. The answers go to DeskFlow, at once or later.
#pragma once
// IWYU pragma: private

#include "wellenwerk/passages/desk/state.hpp"

namespace wellenwerk::passages {

class DeskHost {
public:
    virtual ~DeskHost() = default;

    virtual void startAudio() = 0;

    virtual void recordTake(const std::string& folder, const std::string& name) = 0;
    virtual void playTake(const std::string& folder, const std::string& sound) = 0;
    /// Finds the marks of an earlier take, and answers as if that had just stopped.
    virtual void recallTake(const std::string& folder, const std::string& sound) = 0;
    virtual void mark(const std::string& label, double preRoll, double postRoll) = 0;
    virtual void stopTake() = 0;

    /// It looks in the take itself too, and cuts the clips into the folder `clips`.
    virtual void search(const std::string& sound, const std::string& marks, const std::string& library,
                        const std::string& clips) = 0;
    virtual void cancelSearch() = 0;
    /// Asks where this time of one passage lies in another.
    virtual void askPlace(int from, int to, double seconds) = 0;

    virtual void cueClip(const std::string& path) = 0;
    virtual void playClip(double seconds) = 0;
    virtual void stopClip() = 0;

    /// These let the user pick a path.
    virtual void choose(DeskState::Field field) = 0;
    virtual void chooseTake() = 0;

    /// These keep a part of the state for next time.
    virtual void keepField(int field) = 0;
    virtual void keepButtons() = 0;
    virtual void keepLive() = 0;
    virtual void keepLoop() = 0;
};

}  // namespace wellenwerk::passages
