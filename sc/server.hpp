// The servers' interface. Include it last: its macros take common names.
#pragma once

#include <SC_PlugIn.h>

/// The server's functions. Its macros expect this name.
extern InterfaceTable* ft;
