"""Compressed graphs that answer queries in place.

    hyperfast.compress([1, 1, 2], [2, 3, 3], "g.hfg")
    graph = hyperfast.open("g.hfg")
    graph.successors(1)     # array([2, 3])
"""
import pkgutil

# protoc writes the daemon's messages as hyperfast/v1/graph_pb2.py, wherever the user says. This
# package would hide that folder, so it takes in every other one of its name on sys.path.
__path__ = pkgutil.extend_path(__path__, __name__)

from ._compress import compress
from ._core import VERSION as __version__
from ._graph import Graph, open
from ._results import (Arcs, Distribution, Info, Lists, Neighborhood, Path, Ranking, Top)

__all__ = ["Arcs", "Distribution", "Graph", "Info", "Lists", "Neighborhood", "Path", "Ranking",
           "Top", "__version__", "compress", "open"]
