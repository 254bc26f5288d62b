"""The tools from which the built-in plugins are made, for any plugin to use."""

from nzl_framework.algebra.arithmetic import (
    KernelField,
    add,
    fits_kernels,
    has_characteristic_two,
    invert,
    kernel_field,
    multiply,
    negate,
    power,
)
from nzl_framework.algebra.compiled import kernel, popcount, search_kernel, subroutine
from nzl_framework.algebra.cosets import (
    cyclotomic_cosets,
    distinct_steps,
    multiplicative_order,
    units,
)
from nzl_framework.algebra.fields import Field, powers, standard_field
from nzl_framework.algebra.locator import ProvenLocator
from nzl_framework.algebra.locator_proof import lowest_terms
from nzl_framework.algebra.splitting import SplittingField, splitting_field
from nzl_framework.algebra.weights import weight_rule
from nzl_framework.checks import require, require_unit, require_zeros
from nzl_framework.structuring import between

__all__ = [
    "Field",
    "KernelField",
    "ProvenLocator",
    "SplittingField",
    "add",
    "between",
    "cyclotomic_cosets",
    "distinct_steps",
    "fits_kernels",
    "has_characteristic_two",
    "invert",
    "kernel",
    "kernel_field",
    "lowest_terms",
    "multiplicative_order",
    "multiply",
    "negate",
    "popcount",
    "power",
    "powers",
    "require",
    "require_unit",
    "require_zeros",
    "search_kernel",
    "splitting_field",
    "standard_field",
    "subroutine",
    "units",
    "weight_rule",
]
