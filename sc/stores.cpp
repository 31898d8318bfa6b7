// Buffer commands run off the audio thread, on a mirror of the buffer. The server swaps in new memory.
#include "adapter.hpp"

#include "server.hpp"

namespace wellenwerk::sc {

void defineBufferCommand(const char* name, BufferCommand command) { DefineBufGen(name, command); }

void createStore(World* world, SndBuf* buffer, sc_msg_iter* arguments, const StoreType& type) {
    Setup setup = Setup::defaults(type.params, world->mSampleRate);
    for (int id = 0; id < type.params.size() && arguments->remain() > 0; ++id) {
        setup.set(type.params, id, arguments->getf());
    }
    const std::int64_t words = type.size(setup);
    if (words == 0) {
        Print("%s: these sizes are more than a Buffer can hold\n", type.name);
        return;
    }
    SndBuf fresh{};
    if (BufAlloc(&fresh, 1, static_cast<int>(words), setup.sampleRate) != 0 || !fresh.data) {
        Print("%s: out of memory (it needs %d MB)\n", type.name, static_cast<int>(words >> 18) + 1);
        return;
    }
    type.format(setup, fresh.data);
    buffer->data = fresh.data;
    // Not those of `fresh`: supernova's BufAlloc takes the two counts in the other order.
    buffer->channels = 1;
    buffer->frames = fresh.samples;
    buffer->samples = fresh.samples;
    buffer->mask = fresh.mask;
    buffer->mask1 = fresh.mask1;
    buffer->samplerate = fresh.samplerate;
    buffer->sampledur = fresh.sampledur;
}

}  // namespace wellenwerk::sc
