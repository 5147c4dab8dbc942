"""The parts of results, named and shaped as the JSON; the manual's "Result files" explains each.

Times are in the problem's unit, and intervals are 95%.
"""

from routesim.records._common import *
from routesim.records._fitting import *
from routesim.records._plans import *
