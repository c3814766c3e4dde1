"""The talk with the browser: requests with their replies, and questions with their answers."""

import sys
import threading
import uuid
from collections.abc import Mapping
from typing import Any

import anywidget
import traitlets

from ...internal import internal
from ...threads import one_blas_thread
from .front_end import bundle
from .interrupts import interruptible
from .options import OptionError
from .wire import to_json

#: The private traits that the browser may set. The others are Python's alone.
_SET_BY_BROWSER = ("_request", "_change", "_view_count")
#: JupyterLite drops a key whose value is None, so a trait that is cleared travels as ``_NONE``.
_DROPS_NONE = sys.platform == "emscripten"
_NONE = {"$none": True}


class Synced(anywidget.AnyWidget):
    """A widget that replies to each change from the browser, also when it refuses it."""

    # One lock for all widgets: linked ones update each other, and could otherwise wait in a circle.
    _lock = threading.RLock()

    _esm = traitlets.Unicode().tag(sync=True)
    _css = traitlets.Unicode().tag(sync=True)
    # By this the browser finds its model again, should anywidget stop passing messages on.
    _comm_id = traitlets.Unicode().tag(sync=True)
    _scene = traitlets.Any().tag(sync=True)
    # The browser tags a change with a token, and is busy until the reply bears it.
    _request = traitlets.Unicode().tag(sync=True)
    _reply = traitlets.Any().tag(sync=True)

    def __init__(self, bundle_name: str, **traits: Any) -> None:
        self._n_replies = 0
        script = bundle(f"{bundle_name}.js")
        style = bundle(f"{bundle_name}.css")
        comm_id = uuid.uuid4().hex
        super().__init__(model_id=comm_id, _comm_id=comm_id, _esm=script, _css=style, **traits)
        self.on_msg(lambda _self, content, buffers: self._receive(content, buffers))

    @property
    @internal
    def serves_request(self) -> bool:
        """Whether a change from the browser is being applied at this moment."""
        return "_request" in self._property_lock

    def set_state(self, sync_data: dict[str, Any]) -> None:
        """Take a change from the browser; if it is refused, send back the truth and the reason."""
        token = sync_data.get("_request")
        if token is not None:
            self.send({"taken": token})
        changes = {
            name: value
            for name, value in sync_data.items()
            if name in self.keys and (name in _SET_BY_BROWSER or not name.startswith("_"))
        }
        with self._lock, self.hold_sync():
            self._echo(changes)
            outcome = self._attempt(changes)
            # Whatever the browser now believes wrongly is sent again.
            truth = self.get_state([name for name in sync_data if name in self.keys])
            self._states_to_send.update(name for name in truth if truth[name] != sync_data[name])
            self._n_replies += 1
            self._reply = {"token": token, "n": self._n_replies, **outcome}

    def _send(self, msg: dict[str, Any], buffers: Any = None) -> None:
        if _DROPS_NONE and "state" in msg:
            ours = {name for name in msg["state"] if not hasattr(anywidget.AnyWidget, name)}
            cleared = {name: _NONE for name in ours if msg["state"][name] is None}
            msg = {**msg, "state": {**msg["state"], **cleared}}
        super()._send(msg, buffers)

    def _echo(self, changes: dict[str, Any]) -> None:
        """Pass a change on to the other browsers that show this widget. Bytes stay behind."""
        state = {n: v for n, v in changes.items() if not isinstance(v, bytes | memoryview)}
        self._send({"method": "echo_update", "state": state, "buffer_paths": []})

    def _attempt(self, changes: dict[str, Any]) -> dict[str, Any]:
        try:
            with self._lock_property(**changes):
                self._apply(changes)
        except KeyboardInterrupt:
            return {"error": "Interrupted. The picture is as it was.", "interrupted": True}
        except OptionError as refusal:
            return {"error": str(refusal)}
        except Exception as failure:
            self.log.exception("A change from the browser failed.")
            return {"error": f"{type(failure).__name__}: {failure}"}
        return {"error": None}

    def _apply(self, changes: Mapping[str, Any]) -> None:
        """Set plain traits, as any widget does. Raise ``OptionError`` to refuse."""
        for name, value in changes.items():
            from_json = self.trait_metadata(name, "from_json", self._trait_from_json)
            self.set_trait(name, from_json(value, self))

    @one_blas_thread
    def _receive(self, content: Any, _buffers: Any) -> None:
        if isinstance(content, dict) and "question" in content:
            with self._lock:
                answer = to_json(self._answer(content["question"]))
            self.send({"token": content.get("token"), "answer": answer})
        elif isinstance(content, dict) and "download" in content:
            self._send_download(content.get("token"))

    def _send_download(self, token: str | None) -> None:
        self.send({"taken": token})
        try:
            with self._lock, interruptible():
                outcome = {"answer": self._download().decode()}
        except (Exception, KeyboardInterrupt) as failure:
            outcome = {"error": str(failure) or "Interrupted."}
        self.send({"token": token, **outcome})

    def _download(self) -> bytes:
        """The page that the HTML button gives."""
        raise ValueError("This widget has no page.")

    def _answer(self, question: Mapping[str, Any]) -> object:
        """Answer a question from the browser, such as what a hovered row holds."""
        return None
