"""Drops a file on a window as a file manager does, by the XDND protocol."""

from contextlib import closing
from pathlib import Path

from Xlib import X, Xatom, display
from Xlib.protocol import event


def drop(display_name: str, window_id: int, file: Path) -> None:
    with closing(display.Display(display_name)) as server:
        atom, root = server.intern_atom, server.screen().root
        source = root.create_window(0, 0, 1, 1, 0, X.CopyFromParent)
        target = server.create_resource_object("window", window_id)
        uri_list, copy = atom("text/uri-list"), atom("XdndActionCopy")
        source.set_selection_owner(atom("XdndSelection"), X.CurrentTime)

        def tell(kind: str, *words: int) -> None:
            data = (32, [source.id, *words, 0, 0, 0][:5])
            target.send_event(event.ClientMessage(window=target, client_type=atom(kind), data=data))
            server.flush()

        def serve_until(kind: str) -> None:
            while getattr(asked := server.next_event(), "client_type", Xatom.ATOM) != atom(kind):
                if asked.type == X.SelectionRequest:
                    text = f"{file.as_uri()}\r\n".encode()
                    asked.requestor.change_property(asked.property, uri_list, 8, text)
                    fields = ["time", "requestor", "selection", "target", "property"]
                    answer = event.SelectionNotify(**{it: getattr(asked, it) for it in fields})
                    asked.requestor.send_event(answer)
                    server.flush()

        corner = root.translate_coords(target, 100, 100)
        tell("XdndEnter", 5 << 24, uri_list)
        tell("XdndPosition", 0, corner.x << 16 | corner.y, X.CurrentTime, copy)
        serve_until("XdndStatus")
        tell("XdndDrop", 0, X.CurrentTime)
        serve_until("XdndFinished")
