#pragma once

/// The files of an exported model that are the same for every model.
namespace helicheck::ufo {

/// __init__.py, but for its last line
inline constexpr const char* package_source =
    R"(from . import (coupling_orders, couplings, function_library, lorentz, object_library,
               parameters, particles, propagators, vertices)

all_particles = particles.all_particles
all_vertices = vertices.all_vertices
all_couplings = couplings.all_couplings
all_lorentz = lorentz.all_lorentz
all_parameters = parameters.all_parameters
all_orders = coupling_orders.all_orders
all_functions = function_library.all_functions
all_propagators = propagators.all_propagators

)";

/// object_library.py
inline constexpr const char* library_source = R"(import cmath

all_particles, all_parameters, all_vertices, all_couplings = [], [], [], []
all_lorentz, all_functions, all_orders, all_propagators = [], [], [], []


class UFOBaseClass(object):
    """Keeps its arguments as attributes, and itself in the list of its class."""

    require_args = []

    def __init__(self, *args, **fields):
        self.__dict__.update(zip(self.require_args, args), **fields)
        self.instances().append(self)

    def get(self, name):
        return getattr(self, name)

    def set(self, name, value):
        setattr(self, name, value)

    def get_all(self):
        return self.__dict__

    def __repr__(self):
        return self.name


class Particle(UFOBaseClass):
    require_args = ['pdg_code', 'name', 'antiname', 'spin', 'color', 'mass', 'width',
                    'texname', 'antitexname', 'charge']
    propagating = True
    goldstone = goldstoneboson = False

    def __init__(self, *args, **fields):
        fields.pop('kaluza_klein', None)  # MadGraph would take it for a conserved charge
        UFOBaseClass.__init__(self, *args, **fields)
        self.selfconjugate = self.name == self.antiname
        self.line = {1: 'dashed', 2: 'straight', 3: 'wavy', 4: 'double', 5: 'double'}[self.spin]

    def instances(self):
        return all_particles

    def anti(self):
        color = self.color if self.color in (1, 8) else -self.color
        return Particle(-self.pdg_code, self.antiname, self.name, self.spin, color, self.mass,
                        self.width, self.antitexname, self.texname, -self.charge,
                        goldstone=self.goldstone)


class Parameter(UFOBaseClass):
    require_args = ['name', 'nature', 'type', 'value', 'texname']
    lhablock = None
    lhacode = None

    def instances(self):
        return all_parameters


class Vertex(UFOBaseClass):
    require_args = ['name', 'particles', 'color', 'lorentz', 'couplings']

    def instances(self):
        return all_vertices


class Coupling(UFOBaseClass):
    require_args = ['name', 'value', 'order']

    def instances(self):
        return all_couplings


class Lorentz(UFOBaseClass):
    require_args = ['name', 'spins', 'structure']

    def instances(self):
        return all_lorentz


class Propagator(UFOBaseClass):
    require_args = ['name', 'numerator', 'denominator']

    def instances(self):
        return all_propagators


class CouplingOrder(UFOBaseClass):
    require_args = ['name', 'expansion_order', 'hierarchy']
    perturbative_expansion = 0

    def instances(self):
        return all_orders


class Function(UFOBaseClass):
    require_args = ['name', 'arguments', 'expression']

    def __init__(self, *args, **fields):
        UFOBaseClass.__init__(self, *args, **fields)
        self.expr = self.expression

    def instances(self):
        return all_functions

    def __call__(self, *values):
        return eval(self.expression, {'cmath': cmath}, dict(zip(self.arguments, values)))
)";

}  // namespace helicheck::ufo
