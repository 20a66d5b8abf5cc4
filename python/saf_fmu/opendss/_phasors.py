"""Peak phasors, with the phases a, b and c on the last axis and the orders 1 to 50 before it."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Phasors = NDArray[np.complex128]
Reals = NDArray[np.float64]

ORDERS = np.arange(1, 51)
# A column for each of the positive, negative and zero sequence.
SEQUENCES = np.exp(-2j * np.pi / 3 * np.outer(np.arange(3), [1, -1, 0]))
# Of a phase's peak over the rms between the lines.
PEAK = (2 / 3) ** 0.5


def sequences(phases: Phasors) -> Phasors:
    return np.asarray(phases @ SEQUENCES.conj() / 3)


def times(by_sequence: Phasors, phases: Phasors) -> Phasors:
    """Applies an impedance or an admittance that is given for each sequence."""
    return np.asarray((by_sequence * sequences(phases)) @ SEQUENCES.T)


def as_matrices(by_sequence: Phasors) -> Phasors:
    """The same as matrices between the phases."""
    return np.asarray((SEQUENCES * by_sequence[..., None, :]) @ SEQUENCES.conj().T / 3)


def shifted(phasors: Phasors, angles: Reals) -> Phasors:
    """Each waveform, ahead by its angle of the fundamental."""
    return np.asarray(phasors * np.exp(1j * angles[..., None, None] * ORDERS[:, None]))


def fundamental(phasors: Phasors) -> Phasors:
    """Its positive sequence."""
    return sequences(phasors[..., 0, :])[..., 0]


def upright(phasors: Phasors) -> Phasors:
    """Shifted so that the fundamental has the angle 0."""
    return shifted(phasors, -np.angle(fundamental(phasors)))


def as_json(values: Phasors) -> Any:
    return np.stack([values.real, values.imag], axis=-1).tolist()


def from_json(pairs: Any) -> Phasors:
    return np.asarray(np.array(pairs, dtype=float) @ [1, 1j])
