"""The time of a file's last change, which unlike its modification time no program sets back."""

import os
import sys

if sys.platform == "win32":
    import ctypes
    from ctypes import wintypes

    _READ_ATTRIBUTES, _SHARE_ALL, _OPEN_EXISTING, _FILE_BASIC_INFO = 0x80, 7, 3, 0
    _kernel = ctypes.WinDLL("kernel32")
    _kernel.CreateFileW.restype = wintypes.HANDLE

    def change_time(path: str, status: os.stat_result) -> int:
        """Ask Windows, where Python's `st_ctime` is the time of creation. A FAT disk gives 0."""
        handle = wintypes.HANDLE(
            _kernel.CreateFileW(path, _READ_ATTRIBUTES, _SHARE_ALL, None, _OPEN_EXISTING, 0, None)
        )
        # The times of creation, access, writing and change, and the attributes. A failure leaves 0.
        info = (ctypes.c_int64 * 5)()
        _kernel.GetFileInformationByHandleEx(handle, _FILE_BASIC_INFO, info, ctypes.sizeof(info))
        _kernel.CloseHandle(handle)
        return int(info[3])

else:

    def change_time(path: str, status: os.stat_result) -> int:
        return status.st_ctime_ns
