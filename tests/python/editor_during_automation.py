"""Opens and closes the editor of the VST3 bundle that is named, while a thread automates Mix.

It is a program of its own because the fault that it looks for aborts the host.
"""

import ctypes
import sys
import threading

import numpy as np
import pedalboard

OPENINGS = 12

# Xlib's own handler would end the process at the errors that pedalboard's window causes.
xlib = ctypes.CDLL("libX11.so.6")
xlib.XInitThreads()
ignore_error = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_void_p)(lambda *_: 0)
xlib.XSetErrorHandler(ignore_error)


def main():
    plugin = pedalboard.load_plugin(sys.argv[1])
    mix, block = plugin.parameters["mix"], np.zeros((2, 256), np.float32)
    plugin(block, 48_000)
    done = threading.Event()

    def automate():
        rng = np.random.default_rng(1)
        while not done.wait(0.002):
            mix.raw_value = rng.random()
            plugin(block, 48_000, reset=False)

    audio = threading.Thread(target=automate, daemon=True)
    audio.start()
    for _ in range(OPENINGS):
        close = threading.Event()
        threading.Timer(1.0, close.set).start()
        plugin.show_editor(close)
    assert audio.is_alive(), "the audio stopped"
    done.set()
    audio.join()


if __name__ == "__main__":
    main()
