// Buffer commands run off the audio thread, on a mirror of the buffer. The server swaps in new memory.
#include "stores.hpp"

#include <stdexcept>
#include <string>

#include "jobs.hpp"
#include "wellenwerk/support/size_limits.hpp"

#include "server.hpp"

namespace wellenwerk::sc {

void defineBufferCommand(const char* name, BufferCommand command) { DefineBufGen(name, command); }

float* replaceStore(SndBuf& buffer, std::int64_t words, double sampleRate, int channels) {
    if (words == 0 || words > std::numeric_limits<int>::max()) throw std::runtime_error(kStoreIsTooLarge);
    SndBuf fresh{};
    if (BufAlloc(&fresh, 1, static_cast<int>(words), sampleRate) != 0 || !fresh.data) {
        throw std::runtime_error("out of memory (it needs " + std::to_string((words >> 18) + 1) + " MB)");
    }
    buffer.data = fresh.data;
    // Not those of `fresh`: supernova's BufAlloc takes the two counts in the other order.
    buffer.channels = channels;
    buffer.frames = fresh.samples / channels;
    buffer.samples = fresh.samples;
    buffer.mask = fresh.mask;
    buffer.mask1 = fresh.mask1;
    buffer.samplerate = fresh.samplerate;
    buffer.sampledur = fresh.sampledur;
    return buffer.data;
}

void createStore(World* world, SndBuf* buffer, sc_msg_iter* arguments, const StoreType& type) {
    try {
        Setup setup = Setup::defaults(type.params, world->mSampleRate);
        for (int id = 0; id < type.params.size() && arguments->remain() > 0; ++id) {
            const Param& param = type.params[id];
            const float value = arguments->getf();
            if (!isInRange(param, value))
                throw std::runtime_error(rangeRefusal(param.name, param, value).data());
            setup.set(type.params, id, value);
        }
        advance(*world, *buffer, kUntilOver, false);
        type.format(setup, replaceStore(*buffer, type.size(setup), setup.sampleRate));
    } catch (const std::exception& error) {
        Print("%s: %s\n", type.name, error.what());
    }
}

}  // namespace wellenwerk::sc
