import Flow.Meaning
import Kernel.Proof.Infeasible
import Kernel.Proof.Ledger
import Kernel.Proof.Optimal
import Kernel.Proof.Paths
import Kernel.Proof.Unbounded
/-!
# The kernel is sound and complete

The functions are those of `src/kernel`, as they are translated. `view`, `entries` and `flags` say
what their arguments stand for. `N` is any `Lawful` type of numbers, such as `i64` and `i128`.
-/
namespace Kernel
open Flow (HasOptimum IsInfeasible IsUnbounded posed)
variable {N : Type} [Number N] [Lawful N] {graph : Graph N} {question : Question N}
  {flow ray : List N} {y : Array N} {most : Most N} {objective shortfall : N}
  {source sink : Nat} {side : Array Bool} {arcs ranks : Array Nat} {found : Totals N}
  {distances : Array (Option N)} {parents : Array (Option Nat)}

/-! ## If it accepts, the claim is true. Nothing is assumed, so this covers overflow. -/

theorem optimal_sound (accepts : optimal graph question flow y most objective = Rust.ok ()) :
    HasOptimum graph.view flow.view (val objective) question.view :=
  (optimal_spec.sound accepts).meaning

theorem infeasible_sound (accepts : infeasible graph question y = Rust.ok shortfall) :
    IsInfeasible graph.view question.view :=
  (infeasible_spec.sound accepts).1.meaning

theorem unbounded_sound (accepts : unbounded graph question flow ray = Rust.ok ()) :
    IsUnbounded graph.view question.view :=
  (unbounded_spec.sound accepts).meaning

theorem feasible_sound (accepts : feasible graph .Balanced flow = Rust.ok found) :
    graph.view.Feasible flow.view ∧ val found.cost = graph.view.cost flow.view :=
  have ⟨admits, _, cost⟩ := feasible_spec.sound accepts
  ⟨Flow.admits_balanced admits.wellPosed ▸ admits, cost⟩

/-- A plan on a matrix states no supplies. It is optimal for those that it meets. -/
theorem totals_sound (accepts : totals graph .Balanced flow (.Slack y) = Rust.ok found) :
    HasOptimum { graph.view with supply := entries found.nets, free := fun _ => false } flow.view
      (val found.cost) .balanced :=
  (totals_prove accepts).meaning

theorem minimum_cut_sound
    (flows : optimal graph (.MaxFlow source sink) flow y most objective = Rust.ok () ∨
      feasible graph (.MaxFlow source sink) flow = Rust.ok found)
    (accepts : minimum_cut graph source sink flow side = Rust.ok arcs) :
    (graph.view.MaximumFlow source sink flow.view ∧ graph.view.MinimumCut source sink (flags side) ∧
      graph.view.capacityOf (flags side) = graph.view.net flow.view source) ∧
    arcs = (Array.range graph.arc_count).filter (graph.view.leaves (flags side)) :=
  have ⟨cut, listed⟩ := minimum_cut_spec.sound accepts
  ⟨cut.meaning (flows.elim (optimal_spec.sound · |>.admits) (feasible_spec.sound · |>.1)), listed⟩

theorem shortest_paths_sound
    (accepts : shortest_paths graph source distances parents ranks = Rust.ok ()) :
    graph.view.ShortestPaths source (options distances) (parentOf parents) :=
  (shortest_paths_spec.sound accepts).meaning

theorem transport_sound {T : Flow.Transport} (shown : graph.view = T.network)
    (accepts : optimal graph .Balanced flow y most objective = Rust.ok ()) :
    T.OptimalPlan (T.planOf flow.view) :=
  T.optimal_plan (shown ▸ (optimal_sound accepts).1)

/-- After any edits and any changes of the answer, a look at what they have touched proves the whole. -/
theorem ledger_sound {old new : Ledger N} (kept : old.Kept) (accepts : settled old = Rust.ok new) :
    new.view.Optimal (entries new.flow) ∧ val new.cost = new.view.cost (entries new.flow) :=
  have ⟨right, arcs, nodes, _⟩ := (settled_spec kept.right).sound accepts
  ⟨right.optimal arcs nodes, right.cost⟩

/-- Only an edit changes the problem. -/
theorem ledger_keeps_problem {old new : Ledger N} {i : Nat} {x : N} (kept : old.Kept)
    (step : with_flow old i x = Rust.ok new ∨ with_potential old i x = Rust.ok new ∨
      settled old = Rust.ok new) : new.view = old.view := by
  rcases step with h | h | h
  · exact ((with_flow_spec kept.right).sound h).2
  · exact ((with_potential_spec kept.right).sound h).2
  · exact ((settled_spec kept.right).sound h).2.2.2

/-! ## It accepts every right certificate whose numbers fit, with no panic. In fractions, all fit. -/

theorem optimal_complete
    (right : Flow.ProvesOptimal graph.view question.view flow.view (entries y) (flags most.side)
      (val most.level) (val objective))
    (fits : OptimumFits graph question flow y most) :
    optimal graph question flow y most objective = Rust.ok () :=
  (optimal_spec.complete ⟨right, fits⟩).elim fun _ => id

theorem infeasible_complete (right : Flow.ProvesInfeasible graph.view question.view (entries y))
    (ready : Ready graph question) (sized : y.size = graph.node_count)
    (fits : ShortfallFits N graph.view question.view (entries y)) :
    ∃ shortfall, infeasible graph question y = Rust.ok shortfall :=
  infeasible_spec.complete ⟨right, ready, sized, fits⟩

theorem unbounded_complete (right : Flow.ProvesUnbounded graph.view question.view flow.view ray.view)
    (ready : Ready graph question)
    (flowFits : flow.count = graph.arc_count ∧ FlowFits N (posed graph.view question.view) flow.view)
    (rayFits : ray.count = graph.arc_count ∧ FlowFits N (posed graph.view question.view) ray.view) :
    unbounded graph question flow ray = Rust.ok () :=
  (unbounded_spec.complete ⟨right, ready, flowFits, rayFits⟩).elim fun _ => id

theorem minimum_cut_complete (right : Flow.ProvesCut graph.view source sink flow.view (flags side))
    (wellPosed : Flow.WellPosed graph.view (.maxFlow source sink))
    (ready : Ready graph (.MaxFlow source sink))
    (sized : side.size = graph.node_count ∧ flow.count = graph.arc_count) :
    ∃ arcs, minimum_cut graph source sink flow side = Rust.ok arcs :=
  minimum_cut_spec.complete ⟨right, wellPosed, ready, sized⟩

theorem shortest_paths_complete
    (right : Flow.ProvesPaths graph.view source (options distances) (parentOf parents) (rankOf ranks))
    (fits : PathsFit graph distances parents ranks) :
    shortest_paths graph source distances parents ranks = Rust.ok () :=
  (shortest_paths_spec.complete ⟨right, fits⟩).elim fun _ => id

end Kernel
