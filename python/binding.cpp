// The module helicheck._core, over helicheck::v1 alone. It gives results as the classes of the
// Python package, and _core.pyi has its types.

#include <pybind11/complex.h>
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <sys/prctl.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <exception>

#include "helicheck/helicheck.h"

namespace hc = helicheck::v1;
namespace py = pybind11;

namespace {

using Array = py::array_t<double, py::array::c_style | py::array::forcecast>;
using Texts = std::vector<std::string>;

py::object package_class(const char* name) { return py::module_::import("helicheck").attr(name); }

/// A model's files may be in any encoding.
py::object text(const std::string& bytes) {
  return py::bytes(bytes).attr("decode")("utf-8", "backslashreplace");
}

py::object text_or_none(const std::string& bytes) {
  return bytes.empty() ? py::none() : text(bytes);
}

template <class Items, class Convert>
py::list list_of(const Items& items, const Convert& convert) {
  py::list list;
  for (const auto& item : items) list.append(convert(item));
  return list;
}

py::list texts(const Texts& items) { return list_of(items, text); }

Array array_of(const std::vector<double>& values) {
  return Array(std::ssize(values), values.data());
}

/// `names` are in the order of the enum.
template <class Enum>
Enum chosen(const std::string& what, const std::string& name, const Texts& names) {
  const auto found = std::find(names.begin(), names.end(), name);
  if (found != names.end()) return static_cast<Enum>(found - names.begin());
  std::string known;
  for (const std::string& one : names) known += (known.empty() ? "" : ", ") + one;
  throw hc::Error(what + " is one of " + known + ", not '" + name + "'");
}

const Texts& integrator_names() {
  static const Texts names{"auto", "quadrature", "monte-carlo"};
  return names;
}

void translate_error(std::exception_ptr thrown) {
  const auto raise = [](const char* type, const hc::Error& error) {
    PyErr_SetObject(package_class(type).ptr(), text(error.what()).ptr());
  };
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (const hc::PoleError& error) {
    raise("PoleError", error);
  } catch (const hc::NoDiagramError& error) {
    raise("NoDiagramError", error);
  } catch (const hc::UnsupportedError& error) {
    raise("UnsupportedError", error);
  } catch (const hc::Error& error) {
    raise("Error", error);
  }
}

void heed_signals() {
  if (PyErr_CheckSignals() != 0) throw py::error_already_set();
}

/// For the library, which may have been entered without the interpreter's lock.
void heed_signals_with_lock() {
  const py::gil_scoped_acquire lock;
  heed_signals();
}

/// Calls work(first, count) on ranges that grow until one takes some 30 ms. Other threads run
/// meanwhile, and Ctrl-C is heeded in between.
void in_ranges(std::size_t all, const std::function<void(std::size_t, std::size_t)>& work) {
  using Clock = std::chrono::steady_clock;
  for (std::size_t first = 0, length = 64; first < all;) {
    const std::size_t count = std::min(length, all - first);
    const Clock::time_point start = Clock::now();
    std::exception_ptr thrown;
    // Taking the lock back may end a daemon thread, which must not happen in a destructor.
    PyThreadState* state = PyEval_SaveThread();
    try {
      work(first, count);
    } catch (const std::exception&) {
      thrown = std::current_exception();
    }
    if (Clock::now() - start < std::chrono::milliseconds(15)) length *= 2;
    PyEval_RestoreThread(state);
    if (thrown) std::rethrow_exception(thrown);
    heed_signals();
    first += count;
  }
}

/// The fields of a Report.
py::tuple fields_of(const hc::Report& report) {
  const py::object check_class = package_class("Check");
  const auto check_of = [&](const hc::Check& check) {
    const char* status = std::array{"pass", "fail", "skip"}[static_cast<int>(check.status)];
    return check_class(text(check.name), status, check.digits, text(check.detail));
  };
  return py::make_tuple(report.passed, list_of(report.checks, check_of), texts(report.suspects));
}

py::object converted(const hc::Report& report) {
  return package_class("Report")(*fields_of(report));
}

py::object converted(const hc::ModelReport& report) {
  const auto growth_of = [](const hc::ModelReport::Growth& growth) {
    return package_class("Growth")(text(growth.process), growth.power, growth.scale,
                                   text(growth.cause));
  };
  const py::tuple more = py::make_tuple(
      std::array{"sound", "faulty", "incomplete"}[static_cast<int>(report.verdict)],
      text(report.reason), report.unitary, list_of(report.growth, growth_of),
      package_class("Coverage")(report.vertices, report.evaluated, report.constrained),
      texts(report.notes));
  return package_class("ModelReport")(*fields_of(report.report), *more);
}

py::object converted(const hc::Process::Derivation& derivation) {
  py::object comparison = py::none();
  if (const auto& found = derivation.comparison) {
    comparison = package_class("Comparison")(found->identical, found->of_width ? "width" : "me2",
                                             text(found->summary));
  }
  const py::dict code;
  for (const auto& [format, file] : derivation.code) code[text(format)] = text(file);
  return package_class("Derivation")(
      text(derivation.me2), text_or_none(derivation.width.value_or("")),
      texts(derivation.subexpressions), texts(derivation.definitions), texts(derivation.notes),
      comparison, code);
}

py::object converted(const hc::Process::Integral& integral, bool of_decay) {
  const auto histogram_of = [](const hc::Process::Integral::Histogram& h) {
    return package_class("Histogram")(text(h.observable), array_of(h.edges), array_of(h.values),
                                      array_of(h.errors), h.underflow, h.overflow);
  };
  return package_class("Integral")(integral.value, integral.error, of_decay ? "GeV" : "pb",
                                   integrator_names()[static_cast<int>(integral.integrator)],
                                   list_of(integral.histograms, histogram_of),
                                   texts(integral.notes), texts(integral.warnings));
}

py::object converted(const hc::Process::Diagram& diagram) {
  using Diagram = hc::Process::Diagram;
  const auto propagator_of = [](const Diagram::Propagator& line) {
    return package_class("Propagator")(text(line.particle), line.t_channel ? "t" : "s", line.legs);
  };
  const auto vertex_of = [](const Diagram::Vertex& vertex) {
    return package_class("Vertex")(text(vertex.name), texts(vertex.particles));
  };
  const py::dict orders;
  for (const auto& [name, power] : diagram.orders) orders[text(name)] = power;
  return package_class("Diagram")(diagram.number, orders,
                                  list_of(diagram.propagators, propagator_of),
                                  list_of(diagram.vertices, vertex_of));
}

py::object widths_of(const hc::Model& model, const std::string& particle, bool three_body,
                     std::optional<int> digits) {
  const hc::Model::Widths widths =
      digits ? model.widths(particle, three_body, *digits) : model.widths(particle, three_body);
  const auto number = [&](const hc::Model::Number& x) -> py::object {
    return digits ? py::module_::import("decimal").attr("Decimal")(x.text) : py::float_(x.value);
  };
  const auto channel_of = [&](const hc::Model::Widths::Channel& c) {
    return package_class("Channel")(text(c.products), number(c.width), number(c.branching),
                                    text_or_none(c.formula));
  };
  return package_class("Widths")(particle, number(widths.total),
                                 list_of(widths.channels, channel_of), widths.digits,
                                 texts(widths.warnings));
}

void bind_model(const py::module_& module) {
  using hc::Model;
  py::class_<Model>(module, "Model")
      .def(py::init([](const std::string& name, const Model::Settings& settings,
                       const std::string& card, const std::string& gauge,
                       const std::string& scheme) {
        return Model(name, settings, card,
                     chosen<Model::Gauge>("gauge", gauge, {"unitary", "feynman"}),
                     chosen<Model::WidthScheme>("width_scheme", scheme,
                                                {"s-channel", "all-lines", "complex-mass"}));
      }))
      .def("warnings", [](const Model& model) { return texts(model.warnings()); })
      .def("inputs", &Model::inputs)
      .def("derived", &Model::derived)
      .def("value", &Model::complex_parameter)
      .def("particles",
           [](const Model& model) {
             return list_of(model.particles(), [](const Model::Particle& p) {
               return package_class("Particle")(text(p.name), text(p.antiparticle), p.pdg, p.spin,
                                                p.colour, p.charge, p.mass, p.width);
             });
           })
      .def("processes", &hc::Process::expand)
      .def("widths", widths_of)
      .def("examine",
           [](const Model& model, bool strict, std::optional<double> time_limit, bool full,
              int digits, unsigned long seed, int jobs) {
             return converted(model.examine(strict, time_limit, {full, digits, seed, jobs}));
           })
      .def("check_reference", [](const Model& model, const std::string& path) {
        return converted(model.check_reference(path));
      });
}

Array random_points(const hc::Process& process, std::size_t all, double sqrts, unsigned long seed) {
  const std::size_t legs = process.legs().size();
  Array momenta({all, legs, std::size_t{4}});
  double* data = momenta.mutable_data();
  in_ranges(all, [&](std::size_t first, std::size_t count) {
    process.random_points(sqrts, seed, first, count, data + 4 * legs * first);
  });
  return momenta;
}

py::object compare(const hc::Process& process, const py::function& function, double sqrts,
                   double rtol, int points) {
  const auto me2 = [&](const hc::Momenta& momenta) -> double {
    heed_signals();
    return py::float_(function(py::module_::import("numpy").attr("array")(momenta)));
  };
  return converted(process.compare(me2, sqrts, rtol, points));
}

void bind_process(const py::module_& module) {
  using hc::Process;
  py::class_<Process>(module, "Process")
      .def(py::init<const hc::Model&, const std::string&>())
      .def("text", [](const Process& process) { return text(process.text()); })
      .def("legs", [](const Process& process) { return texts(process.legs()); })
      .def("notes", [](const Process& process) { return texts(process.notes()); })
      .def("incoming", &Process::incoming)
      .def("diagrams",
           [](const Process& process) {
             return list_of(process.diagrams(),
                            [](const Process::Diagram& one) { return converted(one); });
           })
      .def("svg", [](const Process& process) { return text(process.diagrams_svg()); })
      .def("tikz", [](const Process& process) { return text(process.diagrams_tikz()); })
      .def("with_diagrams", &Process::with_diagrams)
      .def("survey",
           [](const Process& process, const hc::ExactMomenta& momenta) {
             const hc::Survey survey = process.survey(momenta);
             return std::pair(survey.move, survey.highest_sqrts);
           })
      .def("warnings", [](const Process& process, double move,
                          double sqrts) { return texts(process.warnings({move, sqrts})); })
      .def("random_points", random_points)
      .def("compare", compare)
      .def("derive", [](const Process& process, const std::optional<std::string>& against,
                        bool widths) { return converted(process.derive(against, widths)); })
      .def("xsec",
           [](const Process& process, double sqrts, const Texts& cuts, const Texts& histograms,
              const std::vector<std::optional<double>>& polarisation, double rtol,
              const std::string& integrator, unsigned long seed, int jobs) {
             const auto method =
                 chosen<Process::Integrator>("integrator", integrator, integrator_names());
             return converted(
                 process.xsec(sqrts, {cuts, histograms, polarisation, rtol, method, seed, jobs}),
                 process.incoming() == 1);
           })
      .def("examine", [](const Process& process, std::optional<double> sqrts, bool full, int digits,
                         unsigned long seed, int jobs) {
        return converted(process.examine(sqrts, {full, digits, seed, jobs}));
      });
}

/// A FastAmplitude, and the size of the points that it reads.
struct FastAmplitude {
  explicit FastAmplitude(const hc::Process& process)
      : amplitude(process), components(4 * process.legs().size()) {}

  /// With the two numbers of a Survey.
  py::tuple me2(const Array& momenta) const {
    const std::size_t all = momenta.size() / components;
    Array values(static_cast<py::ssize_t>(all));
    const double* from = momenta.data();
    double* into = values.mutable_data();
    hc::Survey most;
    in_ranges(all, [&](std::size_t first, std::size_t count) {
      const hc::Survey part = amplitude.me2(from + components * first, count, into + first, first);
      most = {std::max(most.move, part.move), std::max(most.highest_sqrts, part.highest_sqrts)};
    });
    return py::make_tuple(values, most.move, most.highest_sqrts);
  }

  hc::FastAmplitude amplitude;
  std::size_t components;
};

void bind_amplitudes(const py::module_& module) {
  using hc::HelicityAmplitudes;
  py::class_<FastAmplitude>(module, "FastAmplitude")
      .def(py::init<const hc::Process&>())
      .def("me2", &FastAmplitude::me2);
  py::class_<hc::Amplitude>(module, "Amplitude")
      .def(py::init([](const hc::Process& process, const std::string& method) {
        return hc::Amplitude(
            process,
            chosen<hc::Method>("method", method, {"currents", "traces", "blocks", "ginac"}));
      }))
      .def("exact_me2", &hc::Amplitude::exact_me2);
  py::class_<HelicityAmplitudes>(module, "HelicityAmplitudes")
      .def(py::init<const hc::Process&, bool>())
      .def("helicities", &HelicityAmplitudes::helicities)
      .def("flows", &HelicityAmplitudes::flows)
      .def("colour_matrix", &HelicityAmplitudes::colour_matrix)
      .def("average", &HelicityAmplitudes::average)
      .def("diagrams", &HelicityAmplitudes::diagrams)
      .def("values", &HelicityAmplitudes::values)
      .def("exact_values", &HelicityAmplitudes::exact_values);
}

}  // namespace

PYBIND11_MODULE(_core, module) {
  py::register_local_exception_translator(translate_error);
  bind_model(module);
  bind_process(module);
  bind_amplitudes(module);
  module.def("heed_signals", [] { hc::set_interrupt_check(heed_signals_with_lock); });
  module.def("version", hc::version);
  module.def("end_with_parent", [] { prctl(PR_SET_PDEATHSIG, SIGKILL); });
}
