"""Device laws, one to a module, and a storey's devices on their braces."""

from dampcalc.models.devices.dampers import Dampers, StoreyDampers
from dampcalc.models.devices.elastic import Elastic
from dampcalc.models.devices.hysteretic import Hysteretic
from dampcalc.models.devices.spring_damper import SpringDamper
from dampcalc.models.devices.viscous import Viscous

__all__ = ["Dampers", "Elastic", "Hysteretic", "SpringDamper", "StoreyDampers", "Viscous"]
