"""Other solvers: what each can be given, how it is called, and how its answer is classified.

The fuzzer uses only the names here: it has a `PeerRunner` run a `Peer`, and reads the `PeerResult`.
"""

from exactflow.peers.peer import Peer
from exactflow.peers.ranges import NumberRange
from exactflow.peers.runner import FAULTS, Outcome, PeerResult, PeerRunner, reproduction_script

__all__ = [
    "FAULTS",
    "NumberRange",
    "Outcome",
    "Peer",
    "PeerResult",
    "PeerRunner",
    "reproduction_script",
]
