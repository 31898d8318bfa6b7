#pragma once

namespace wellenwerk::sc {

/// Keeps the code of this plugin, and of those loaded before it, until the process ends. scsynth 3.14 closes
/// its plugins before it frees the synths that are left. Their destructors are in there, and our instruments
/// use stock UGens that have one, such as SendReply.
void stayLoaded();

}  // namespace wellenwerk::sc
