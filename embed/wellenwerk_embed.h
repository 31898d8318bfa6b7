/* For an app that links Pd and Wellenwerk's static library. */
#pragma once

#ifdef __cplusplus
extern "C" {
#endif

/* Gives every Pd of the app the objects. Call it once, after libpd_init() and before any Pd plays.
   `folder` is the full path, in UTF-8, of the help patches and bin/wellenwerk; NULL means the app's own
   folder. The result is 0 if that program is absent. Jobs that need it then fail and say so, and all else
   works. */
int wellenwerk_embed(const char* folder);

#ifdef __cplusplus
}
#endif
