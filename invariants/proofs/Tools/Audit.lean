import Lean
/-!
# The audit

Every declaration in every file of the libraries must rest on Lean's three axioms alone, and be
compiled from the definition that the theorems are about. It prints the modules, for the replay.
-/
open Lean System

def allowed : List Name := [``propext, ``Classical.choice, ``Quot.sound]

/-- A proof that is deleted breaks no build, so these are asked for by name. -/
def headlines : List Name := [
  `Kernel.optimal_sound, `Kernel.optimal_complete,
  `Kernel.infeasible_sound, `Kernel.infeasible_complete,
  `Kernel.unbounded_sound, `Kernel.unbounded_complete,
  `Kernel.minimum_cut_sound, `Kernel.minimum_cut_complete,
  `Kernel.shortest_paths_sound, `Kernel.shortest_paths_complete,
  `Kernel.feasible_sound, `Kernel.totals_sound, `Kernel.transport_sound,
  `Kernel.ledger_sound, `Kernel.ledger_keeps_problem,
  `Checker.judge_sound, `Checker.optimal_sound, `Checker.infeasible_sound,
  `Checker.unbounded_sound, `Checker.cut_sound, `Checker.paths_sound,
  `Flow.duality_bound, `Flow.nearest_of_fed,
  `Paper.cluster_count_le, `Paper.levels_shrink, `Paper.height_le,
  `Paper.best_arc_stays_best, `Paper.restricted_of_definition1,
  `Paper.contraction_is_binary_tree, `Paper.best_arc_survives_pivot,
  `Paper.no_basis_repeats, `Paper.pivots_terminate, `Paper.stale_greedy_picks_wrong_pivot]

/-- These folders hold no proofs. -/
def skipped : List String := [".lake", "Tools", "translator"]

/-- They are found on disk, so that one which nothing imports or builds is noticed. -/
def ourModules : IO (Array Name) := do
  let paths ← FilePath.walkDir "." fun folder =>
    pure !(skipped.any (folder == FilePath.mk "." / ·))
  let files := paths.filter (·.extension == some "lean")
  let moduleOf (file : FilePath) := (file.withExtension "").components.tail.foldl Name.str .anonymous
  return (files.map moduleOf).qsort Name.lt

/-- What would let the compiled code differ from the definition. -/
def escapes (env : Environment) (declared : ConstantInfo) : List String :=
  -- Lean compiles a recursive definition through a partial copy, which it finds by this name.
  let isCopy := Compiler.isUnsafeRecName? declared.name |>.isSome
  let kinds := [
    (declared.isUnsafe, "is unsafe"),
    (declared matches .opaqueInfo _, "is opaque or partial"),
    (declared.isPartial != isCopy, "stands in for a recursive definition"),
    ((Compiler.getImplementedBy? env declared.name).isSome, "has implemented_by"),
    (isExtern env declared.name, "is extern")]
  (kinds.filter (·.1)).map (·.2)

def axiomsOf (env : Environment) (name : Name) : Array Name :=
  let _ : MonadEnv Id := { getEnv := env, modifyEnv := fun _ => () }
  Id.run (collectAxioms name)

def complaintsOf (env : Environment) (declared : ConstantInfo) : List String :=
  let strange := (axiomsOf env declared.name).toList.filter (· ∉ allowed)
  escapes env declared ++ strange.map (s!"rests on the axiom {·}")

unsafe def main : IO UInt32 := do
  initSearchPath (← findSysroot)
  enableInitializersExecution
  let modules ← ourModules
  let env ← importModules (modules.map ({ module := · })) {} (loadExts := true)
  let mut complaints := #[]
  for module in env.header.moduleNames, data in env.header.moduleData do
    if module ∈ modules then
      for declared in data.constants do
        for complaint in complaintsOf env declared do
          complaints := complaints.push s!"{module}: {declared.name} {complaint}"
    else if module.getRoot ∉ [`Init, `Std, `Lean] then
      complaints := complaints.push s!"{module} is imported, and is in none of the libraries"
  for name in headlines do
    unless env.find? name matches some (.thmInfo _) do
      complaints := complaints.push s!"the theorem {name} is missing"
  complaints.forM (IO.eprintln s!"error: {·}")
  modules.forM IO.println
  return if complaints.isEmpty then 0 else 1
