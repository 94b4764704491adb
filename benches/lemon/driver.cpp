// Times one of LEMON's solvers on a DIMACS file, from constructing the solver to its answer.
// Usage: driver simplex|scaling|best-eligible|preflow FILE
// Prints: objective, solve seconds, read seconds, peak kilobytes.
#include <lemon/cost_scaling.h>
#include <lemon/dimacs.h>
#include <lemon/network_simplex.h>
#include <lemon/preflow.h>
#include <lemon/smart_graph.h>

#include <chrono>
#include <fstream>
#include <iostream>
#include <string>

using Graph = lemon::SmartDigraph;
using Value = long long;
using Clock = std::chrono::steady_clock;

static double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

// Not getrusage, whose figure starts from that of the parent process.
static std::string peak_kilobytes() {
  std::ifstream status("/proc/self/status");
  std::string word;
  while (status >> word && word != "VmHWM:") {}
  status >> word;
  return word;
}

// Both phases, so that it has a flow and not only a cut.
static int max_flow(const char* path) {
  Graph graph;
  Graph::ArcMap<Value> capacity(graph);
  Graph::Node source, sink;
  const auto reading = Clock::now();
  std::ifstream file(path);
  lemon::readDimacsMax(file, graph, capacity, source, sink);
  const double read_seconds = seconds_since(reading);

  const auto solving = Clock::now();
  lemon::Preflow<Graph, Graph::ArcMap<Value>> solver(graph, capacity, source, sink);
  solver.run();
  const double solve_seconds = seconds_since(solving);
  std::cout << solver.flowValue() << ' ' << solve_seconds << ' ' << read_seconds << ' ' << peak_kilobytes() << '\n';
  return 0;
}

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  const std::string method = argv[1];
  if (method == "preflow") return max_flow(argv[2]);
  Graph graph;
  Graph::ArcMap<Value> lower(graph), capacity(graph), cost(graph);
  Graph::NodeMap<Value> supply(graph);
  const auto reading = Clock::now();
  std::ifstream file(argv[2]);
  lemon::readDimacsMin(file, graph, lower, capacity, cost, supply);
  const double read_seconds = seconds_since(reading);

  // LEMON is faster when it is given no lower bounds.
  bool has_lower = false;
  for (Graph::ArcIt arc(graph); arc != lemon::INVALID; ++arc) has_lower |= lower[arc] != 0;

  const auto solving = Clock::now();
  const auto report = [&](auto& solver, auto... rule) {
    if (has_lower) solver.lowerMap(lower);
    if (solver.upperMap(capacity).costMap(cost).supplyMap(supply).run(rule...) != solver.OPTIMAL) return 1;
    const Value objective = solver.totalCost();
    const double solve_seconds = seconds_since(solving);
    std::cout << objective << ' ' << solve_seconds << ' ' << read_seconds << ' ' << peak_kilobytes() << '\n';
    return 0;
  };
  if (method == "scaling") {
    lemon::CostScaling<Graph, Value, Value> solver(graph);
    return report(solver);
  }
  lemon::NetworkSimplex<Graph, Value, Value> solver(graph);
  return report(solver, method == "best-eligible" ? solver.BEST_ELIGIBLE : solver.BLOCK_SEARCH);
}
