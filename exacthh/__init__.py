"""Certified bounds for polynomials on the unit sphere, by harmonic hierarchies in exact arithmetic.

The method is from Cristancho and Velasco, "Harmonic hierarchies for polynomial optimization".
The public names are those below and those of `exacthh.harmonics`, `exacthh.paper`,
`exacthh.strategies` and `exacthh.testing`. Whatever begins with an underscore is private.
"""

from ._api.bounds import bound, node_minimum, prove, verify
from ._api.cones import cone, identity, identity_script, membership, moments
from ._api.convergence import convergence
from ._api.cubature import check_rule, gauss_rule, rational_rule
from ._api.forms import catalogue, decompose, polynomial
from ._api.kernels import kernel, threshold, threshold_level
from ._api.plots import plot
from ._api.programs import crosscheck, reference_vectors
from ._audits.crosscheck import Crosscheck
from ._audits.rule_report import Failure, RuleReport
from ._base.enclosure import Enclosure
from ._base.errors import ExactHHError, InputError, LimitError, MissingExtraError
from ._base.polynomial import Polynomial
from ._cubature.gauss import GaussRule
from ._cubature.rational import RationalRule
from ._hierarchy.bounds import Bound
from ._hierarchy.certificate import Certificate
from ._hierarchy.cones import Membership
from ._hierarchy.convergence import Convergence
from ._hierarchy.functionals import Atom
from ._hierarchy.identity import Identity
from ._hierarchy.moment_problem import MomentAnswer
from ._hierarchy.polyhedra import Cone
from ._hierarchy.proving import Proof
from ._hierarchy.threshold import Threshold
from ._io.certificates import Verification
from ._kernels.custom import NegativeKernelError
from ._kernels.kernel import Kernel
from ._sphere.decomposition import Decomposition

__version__ = "0.1.0"

__all__ = [
    "Atom",
    "Bound",
    "Certificate",
    "Cone",
    "Convergence",
    "Crosscheck",
    "Decomposition",
    "Enclosure",
    "ExactHHError",
    "Failure",
    "GaussRule",
    "Identity",
    "InputError",
    "Kernel",
    "LimitError",
    "Membership",
    "MissingExtraError",
    "MomentAnswer",
    "NegativeKernelError",
    "Polynomial",
    "Proof",
    "RationalRule",
    "RuleReport",
    "Threshold",
    "Verification",
    "bound",
    "catalogue",
    "check_rule",
    "cone",
    "convergence",
    "crosscheck",
    "decompose",
    "gauss_rule",
    "identity",
    "identity_script",
    "kernel",
    "membership",
    "moments",
    "node_minimum",
    "plot",
    "polynomial",
    "prove",
    "rational_rule",
    "reference_vectors",
    "threshold",
    "threshold_level",
    "verify",
]
