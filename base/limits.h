#pragma once

#include <cstddef>

/// Bounds on what users may ask for. docs/limits.md lists them.
namespace helicheck::limits {

// Requests
inline constexpr int legs = 8;
inline constexpr int integration_legs = 7;
inline constexpr std::size_t subprocesses = 2000;
inline constexpr std::size_t multiparticle_choices = 300'000;
inline constexpr int digits = 10'000;
inline constexpr long listed_points = 1'000'000;
inline constexpr long summarised_points = 1'000'000'000'000;
inline constexpr std::size_t listing_bytes = std::size_t{512} << 20;
/// Their colour matrix is listed too.
inline constexpr std::size_t listed_flows = 2000;
inline constexpr std::size_t integration_points = 10'000'000'000;
inline constexpr double least_energy = 1e-12;
inline constexpr double most_energy = 1e16;
inline constexpr int bins = 1000;
inline constexpr int scan_points = 10'000;
inline constexpr int extra_dimensions = 30;
inline constexpr int jobs = 1024;

// The size of a process
inline constexpr std::size_t diagrams = 200'000;
inline constexpr std::size_t operations = 30'000'000;
inline constexpr int colour_states = 720;
inline constexpr int trace_legs = 6;
inline constexpr std::size_t trace_operations = 6'000'000;
inline constexpr std::size_t dirac_traces = 1'000'000;
inline constexpr int formula_legs = 5;
inline constexpr int formula_symbols = 256;
inline constexpr int formula_degree = 200;
inline constexpr std::size_t formula_terms = 1'000'000;
inline constexpr std::size_t formula_work = 200'000'000;

// Text and files
inline constexpr std::size_t file_bytes = std::size_t{256} << 20;
inline constexpr std::size_t values_in_a_file = 5'000'000;
inline constexpr std::size_t line_bytes = std::size_t{1} << 20;
inline constexpr int nesting = 200;
inline constexpr int power = 1000;
inline constexpr int decimal_exponent = 1000;
inline constexpr std::size_t number_bits = 200'000;
inline constexpr std::size_t card_entries = 100'000;

// UFO models
inline constexpr int archive_entries = 20'000;
inline constexpr std::size_t model_file_bytes = std::size_t{32} << 20;
inline constexpr std::size_t model_values = 3'000'000;
inline constexpr std::size_t formula_nodes = 1'000'000;
inline constexpr std::size_t structure_terms = 100'000;
inline constexpr std::size_t model_terms = 2'000'000;
inline constexpr std::size_t particles = 2000;
inline constexpr std::size_t vertex_legs = 16;

// Lagrangian files
inline constexpr std::size_t lagrangian_bytes = std::size_t{1} << 20;
inline constexpr std::size_t lagrangian_files = 100;
inline constexpr std::size_t lagrangian_parameters = 20'000;
inline constexpr int lagrangian_nesting = 50;
inline constexpr std::size_t lagrangian_work = 10'000'000;
inline constexpr int multiplet_size = 12;
inline constexpr int open_indices = 24;
inline constexpr std::size_t tensors_in_a_term = 24;

}  // namespace helicheck::limits
