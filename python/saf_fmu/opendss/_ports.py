"""OpenDSS's nodal matrices, as the buses that have a site see them."""

from typing import Any

import numpy as np
from scipy.sparse import block_diag, coo_matrix, csc_matrix, identity
from scipy.sparse.linalg import splu

from . import _workers
from ._circuit import Circuit, across
from ._phasors import SEQUENCES, Phasors, Reals, as_matrices

# In S, so that a node which nothing reaches has a voltage.
LEAK = 1e-12
# So many ports are probed in one go, which bounds the memory.
BATCH = 16


class Ports:
    def __init__(self, circuit: Circuit) -> None:
        self.circuit = circuit
        self.nodes = np.array([circuit.buses[it].nodes for it in circuit.ports], int).reshape(-1, 4)
        # A current into a phase comes back out of its neutral.
        rows = np.stack([self.nodes[:, :3].ravel(), self.nodes[:, 3].repeat(3)])
        signs, columns = np.broadcast_arrays([[1.0], [-1.0]], np.arange(rows.shape[1]))
        shape, is_node = (circuit.engine.Circuit.NumNodes(), rows.shape[1]), rows >= 0
        self.inlets = coo_matrix((signs[is_node], (rows[is_node], columns[is_node])), shape).tocsc()

    def voltages(self, of_nodes: Phasors) -> Phasors:
        return across(of_nodes, self.nodes)

    def factored(self, matrix: csc_matrix, shunts: Phasors) -> Any:
        """With each port's `shunts`, an admittance for each sequence."""
        if len(shunts):
            matrix = matrix + self.inlets @ block_diag(list(as_matrices(shunts))) @ self.inlets.T
        return splu(csc_matrix(matrix + LEAK * identity(matrix.shape[0])))

    def impedances(self, matrix: csc_matrix, shunts: Phasors) -> Phasors:
        """Each port's positive and zero sequence, with the shunts of all other ports."""
        factors, patterns = self.factored(matrix, shunts), SEQUENCES[:, [0, 2]]
        loaded = []
        for first in range(0, len(shunts), BATCH):
            count = min(BATCH, len(shunts) - first)
            probes = self.inlets[:, 3 * first : 3 * (first + count)] @ block_diag(
                [patterns] * count
            )
            answers = factors.solve(probes.toarray(order="F"))
            loaded += list((probes.conj().multiply(answers).sum(axis=0).A1 / 3).reshape(-1, 2))
        return np.asarray(1 / (1 / np.array(loaded) - shunts[:, [0, 2]]))

    def scan(self, orders: Reals, shunts: Phasors) -> Phasors:
        """The same for each port and each of the `orders`, which `shunts` have too."""
        solved = enumerate(self.circuit.at_orders(list(orders)))
        jobs = ((self.circuit.admittances(), shunts[:, place]) for place, _ in solved)
        return np.stack(_workers.each(None, self.impedances, jobs), axis=1)
