"""Proves the lock from a kernel before each shot, and records which shots kept it."""

from artiq.experiment import EnvExperiment, TBool, delay, kernel, ms, now_mu


class LockedShots(EnvExperiment):
    def build(self) -> None:
        self.setattr_device("core")
        self.setattr_device("laser_lock")

    def prepare(self) -> None:
        self.set_dataset("lock_held", [])

    def lock(self) -> TBool:
        # A kernel needs the annotation, which the controller's proxy lacks.
        return self.laser_lock.ensure_locked("cooling")

    def record(self):  # type: () -> None
        self.append_to_dataset("lock_held", self.laser_lock.check("cooling"))

    @kernel
    def run(self):  # type: () -> None
        self.core.reset()
        for _ in range(10):
            if not self.lock():
                raise RuntimeError("The cooling laser is not locked")
            self.core.break_realtime()
            delay(100 * ms)  # the shot
            self.core.wait_until_mu(now_mu())
            self.record()
