sources += files(
  'beam_helicity.cpp',
  'built_in.cpp',
  'card.cpp',
  'card_for_model.cpp',
  'diagrams.cpp',
  'expr.cpp',
  'formula_parser.cpp',
  'functions.cpp',
  'inputs.cpp',
  'lagrangian/attributes.cpp',
  'lagrangian/parameter_reader.cpp',
  'lagrangian/parser.cpp',
  'lagrangian/sources.cpp',
  'lagrangian/syntax.cpp',
  'lagrangian/theory.cpp',
  'model.cpp',
  'momenta/events.cpp',
  'momenta/given_point.cpp',
  'momenta/table.cpp',
  'parameters.cpp',
  'process.cpp',
  'settings.cpp',
  'settled_values.cpp',
  'tower_scales.cpp',
  'ufo/archive.cpp',
  'ufo/colour_reader.cpp',
  'ufo/coupling_orders.cpp',
  'ufo/declarations.cpp',
  'ufo/dirac_strings.cpp',
  'ufo/files.cpp',
  'ufo/formulas.cpp',
  'ufo/lorentz_reader.cpp',
  'ufo/lorentz_terms.cpp',
  'ufo/object_library.cpp',
  'ufo/particles.cpp',
  'ufo/propagators.cpp',
  'ufo/python_expressions.cpp',
  'ufo/python_lines.cpp',
  'ufo/python_statements.cpp',
  'ufo/reader.cpp',
  'ufo/structure_writer.cpp',
  'ufo/tensors.cpp',
  'ufo/token_cursor.cpp',
  'ufo/value.cpp',
  'ufo/vertices.cpp',
  'ufo/writer.cpp',
  'values.cpp',
  'vertex.cpp',
  'vertex_text.cpp',
)

# The Lagrangians that every file may include are part of the program.
library_texts = ''
foreach name : ['add', 'goldstones', 'graviton', 'rs', 'sm', 'towers']
  file = 'lagrangian' / 'library' / name + '.lag'
  library_texts += '{"' + name + '", R"lag(' + import('fs').read(file) + ')lag"},'
  install_data(file, install_dir: data_folder / 'lagrangians')
endforeach
configure_file(
  input: 'lagrangian/library.h.in',
  output: 'lagrangian_library.h',
  configuration: {'FILES': library_texts},
)
