import Checker.Judge
/-! # What `check-answer` accepts is true -/
namespace Checker
open Flow

variable {G : Network} {q : Question} {details : Array Detail}
  {flow potentials multipliers ray : Array Rat} {objective : Rat}

/-- The outcome is true, and so is every detail. `Checker.Answer` says what that means. -/
theorem judge_sound {answer : Answer} (accepted : judge G q answer = .ok ()) :
    answer.IsTrue G q := by
  cases verdict : checkAnswer G q answer with
  | error => simp [judge, verdict, Except.map] at accepted
  | ok found =>
    obtain ⟨certified, details⟩ := found.proof
    refine ⟨?_, details⟩
    generalize answer.outcome = outcome at certified
    cases outcome with
    | optimal => exact certified.elim fun _ ⟨_, optimal⟩ => optimal.meaning
    | infeasible => exact ProvesInfeasible.meaning certified
    | unbounded => exact ProvesUnbounded.meaning certified

theorem optimal_sound
    (accepted : judge G q ⟨.optimal flow potentials objective, details⟩ = .ok ()) :
    HasOptimum G (entry flow) objective q :=
  (judge_sound accepted).1

theorem infeasible_sound (accepted : judge G q ⟨.infeasible multipliers, details⟩ = .ok ()) :
    IsInfeasible G q :=
  (judge_sound accepted).1

theorem unbounded_sound (accepted : judge G q ⟨.unbounded flow ray, details⟩ = .ok ()) :
    IsUnbounded G q :=
  (judge_sound accepted).1

theorem cut_sound {source sink : Nat} {nodes arcs : List Nat}
    (accepted :
      judge G (.maxFlow source sink) ⟨.optimal flow potentials objective, details⟩ = .ok ())
    (stated : .cut nodes arcs ∈ details) :
    ∃ side, G.MinimumCut source sink side ∧
      nodes.Perm (members G.nodes side) ∧ arcs.Perm (members G.arcs (G.leaves side)) :=
  (judge_sound accepted).2 _ stated

theorem paths_sound {source : Nat} {reached : Nat → Bool} {distances : Array (Option Rat)}
    {parents parentArcs : Array (Option Nat)}
    (accepted : judge G (.shortestPaths source reached)
      ⟨.optimal flow potentials objective, details⟩ = .ok ())
    (stated : .paths distances parents parentArcs ∈ details) :
    G.ShortestPaths source (entry? distances) (entry? parentArcs) :=
  ((judge_sound accepted).2 _ stated).1

end Checker
