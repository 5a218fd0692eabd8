"""Names the lines in a spectrum."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from . import _calls
from ._arrays import Samples, from_dotnet, to_dotnet
from ._convert import items, text, word
from .errors import MissingFileError


class Feature(NamedTuple):
    """A line that was seen: its name within the manifold, and its centre as a fractional index from 0."""

    name: str
    sample: float
    amplitude: float
    snr: float


class Manifold(NamedTuple):
    """A group of lines placed on a trace.

    Attributes:
        direction: +1 where frequency rises with the sample index, else -1.
        margin: The natural log of its odds over the runner-up.
    """

    name: str
    direction: int
    mhz_per_sample: float
    width_mhz: float
    margin: float
    features: tuple[Feature, ...]


@dataclass(frozen=True)
class Identification:
    """What a trace shows. It is true only if something was identified.

    Attributes:
        status: "identified", "ambiguous" or "none".
        manifolds: Only what is sure, one entry per pass.
        candidates: What the evidence allows but does not decide, the likeliest first.
        advice: What would settle it, if something is undecided.
        notes: What was detected because it was not given.
    """

    status: str
    manifolds: tuple[Manifold, ...]
    candidates: tuple[Manifold, ...]
    advice: str
    signal: str
    notes: tuple[str, ...]
    samples: Samples = field(repr=False, compare=False)

    def __bool__(self) -> bool:
        return self.status == "identified"


def identify(
    trace: str | os.PathLike[str] | Iterable[float],
    *,
    element: str | None = None,
    line: str | None = None,
    signal: str | None = None,
    mhz_per_sample: float | None = None,
    column: str | int | None = None,
    monitor: str | int | Iterable[float] | None = None,
    ramp: str | int | Iterable[float] | None = None,
    rig: str | os.PathLike[str] | None = None,
    reference: str | None = None,
) -> Identification:
    """Names the lines in samples or in a trace file. What is left None is detected, as in `lockplugin identify`.

    Args:
        element: "Rb" or "Cs".
        line: "D1" or "D2".
        signal: "mts", "fm", "polarization" or "sas".
        mhz_per_sample: The rough scale.
        column: A file's signal column, by header name or number from 1.
        monitor: An absorption channel: a column of the file, or samples to go with the samples.
        ramp: The scan voltage, likewise.
        rig: A rig file that defines `reference`.
        reference: Your own list of lines, in place of `element` and `line`.
    """
    bridge = _calls.prepare()
    options = bridge.NewSpectrumOptions()
    options.Element, options.Line, options.Reference = text(element), text(line), text(reference)
    options.RigPath = None if rig is None else text(os.fspath(rig))
    options.MhzPerSample = None if mhz_per_sample is None else float(mhz_per_sample)
    if isinstance(trace, (str, os.PathLike)):
        if not os.path.exists(trace):
            raise MissingFileError(f"There is no trace file {os.fspath(trace)!r}.")
        options.Column, options.MonitorColumn, options.RampColumn = map(_column, (column, monitor, ramp))
        call = bridge.IdentifyFile(text(os.fspath(trace)), options, text(signal))
    elif column is not None:
        raise TypeError("column is for files. Pass that column's samples as the trace.")
    else:
        call = bridge.Identify(to_dotnet(trace, "The trace"), options, text(signal),
                               _channel(monitor, "monitor"), _channel(ramp, "ramp"))
    reading = _calls.finish(call)
    return Identification(
        status=word(reading.Result.Status),
        manifolds=tuple(map(_manifold, items(reading.Result.Manifolds))),
        candidates=tuple(map(_manifold, items(reading.Result.Candidates))),
        advice=reading.Result.Advice,
        signal=word(reading.Signal),
        notes=tuple(items(reading.Notes)),
        samples=from_dotnet(reading.Samples))


def _column(column: object) -> str | None:
    if isinstance(column, Iterable) and not isinstance(column, str):
        raise TypeError("With a file, column, monitor and ramp are header names or numbers from 1.")
    return text(column)


def _channel(samples: Any, name: str) -> Any:
    return None if samples is None else to_dotnet(samples, name)


def _manifold(match: Any) -> Manifold:
    features = tuple(Feature(seen.Line.Name, seen.Sample, seen.Amplitude, seen.Snr) for seen in items(match.Lines))
    return Manifold(match.Manifold.Name, match.Direction, match.MhzPerSample, match.WidthMHz, match.Margin, features)
