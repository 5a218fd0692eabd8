"""What our device uses of labscript and BLACS."""

import collections
import functools
import inspect
import json
import logging
import pickle
import queue

from . import install_unless_real, modules

_shot = {}
_events = collections.defaultdict(queue.SimpleQueue)


class Device:
    def __init__(self, name, parent_device=None, connection=None, start_order=None):
        self.name = name
        self.properties = collections.defaultdict(dict)
        _shot["devices"].append(self)

    def set_property(self, name, value, location):
        self.properties[location][name] = value

    def init_device_group(self, file):
        return file.create_group(f"devices/{self.name}")

    def generate_code(self, file):
        self.init_device_group(file)


def set_passed_properties(property_names):
    def decorate(init):
        @functools.wraps(init)
        def wrapper(self, *args, **kwargs):
            init(self, *args, **kwargs)
            passed = inspect.signature(init).bind(self, *args, **kwargs)
            passed.apply_defaults()
            for location, names in property_names.items():
                self.properties[location].update({name: passed.arguments[name] for name in names})
        return wrapper
    return decorate


def stop(seconds):
    import h5py
    with h5py.File(_shot["path"], "w") as file:
        for device in _shot["devices"]:
            device.generate_code(file)
            file[f"devices/{device.name}"].attrs["properties"] = json.dumps(device.properties)


class Event:
    def __init__(self, name, role):
        self.queue = _events[name]

    def post(self, identifier, data):
        self.queue.put(pickle.dumps(data))

    def wait(self, identifier, timeout):
        if self.queue.empty():
            raise TimeoutError
        return pickle.loads(self.queue.get())


class DeviceTab:
    """Runs its worker in this process, and each state at once."""

    def __init__(self, layout, worker):
        self.get_tab_layout = lambda: layout
        self.worker = worker
        self.initialise_GUI()
        self.initialise_workers()

    def create_worker(self, name, path, arguments):
        assert path == f"{type(self.worker).__module__}.{type(self.worker).__name__}"

    def queue_work(self, worker, method, *args):
        return getattr(self.worker, method)(*args)

    def close_tab(self):
        self.worker.shutdown()


def define_state(modes, queue_state_indefinitely):
    def decorate(state):
        def run(*args):
            steps, answer = state(*args), None
            try:
                while True:
                    answer = steps.send(answer)
            except StopIteration:
                pass
        return run
    return decorate


def start_worker(worker_class, properties):
    """As BLACS does in the worker's process."""
    worker = worker_class.__new__(worker_class)
    vars(worker).update(properties, logger=logging.getLogger("BLACS.worker"))
    worker.init()
    return worker


_BLACS = {
    "blacs.device_base_class": {"DeviceTab": DeviceTab},
    "blacs.tab_base_classes": {"Worker": object, "MODE_MANUAL": 1, "define_state": define_state},
}


def tab_modules():
    """Used even beside the real BLACS, whose tabs listen on all interfaces and start daemons."""
    return modules(_BLACS)


def install():
    install_unless_real({
        **_BLACS,
        "labscript": {
            "Device": Device, "LabscriptError": type("LabscriptError", (Exception,), {}),
            "set_passed_properties": set_passed_properties, "start": lambda: None, "stop": stop,
            "labscript_init": lambda path, **_: _shot.update(path=path, devices=[]), "labscript_cleanup": _shot.clear},
        "labscript_devices.DummyPseudoclock.labscript_devices": {"DummyPseudoclock": Device},
        "labscript_utils.h5_lock": {},
        "labscript_utils.ls_zprocess": {"Event": Event},
        "labscript_utils.device_registry": {"register_classes": None},
        "labscript_utils.properties": {
            "get": lambda file, name, location: json.loads(file[f"devices/{name}"].attrs["properties"])[location]},
    })
