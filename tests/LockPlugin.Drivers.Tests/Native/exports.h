/* How the vendors' libraries export their functions: stdcall on Windows, plain C elsewhere. */
#pragma once

#ifdef _WIN32
#define CALL __stdcall
#define API(type) __declspec(dllexport) type CALL
#else
#define CALL
#define API(type) type
#endif
