import Flow.Meaning.Paths
/-! # The distances from the nearest of several sources are those from one node that feeds them all -/
namespace Flow
variable {G : Network} {sources : Array Nat} {source v a : Nat} {length : Rat}
  {distance : Nat → Option Rat}

/-- It has one more node, and an arc of length 0 from there to each source. -/
def Network.fed (G : Network) (sources : Array Nat) : Network :=
  { G with
    nodes := G.nodes + 1
    arcs := G.arcs + sources.size
    arc := fun a =>
      if a < G.arcs then G.arc a else ⟨G.nodes, sources.getD (a - G.arcs) 0, 0, none, 0, 1⟩ }

theorem fed_given (given : a < G.arcs) : (G.fed sources).arc a = G.arc a := if_pos given

theorem fed_added {i : Nat} (listed : i < sources.size) :
    (G.fed sources).arc (G.arcs + i) = ⟨G.nodes, sources[i], 0, none, 0, 1⟩ := by
  simp [Network.fed, listed]
  omega

theorem walk_from_feed (listed : source ∈ sources) (walk : G.Walk (fun _ => True) source v length) :
    (G.fed sources).Walk (fun _ => True) G.nodes v length := by
  induction walk with
  | stay =>
    obtain ⟨i, inside, rfl⟩ := Array.getElem_of_mem listed
    have first := Network.Walk.step (G := G.fed sources) (along := fun _ => True) (source := G.nodes)
      (a := G.arcs + i) (length := 0) (Nat.add_lt_add_left inside _) trivial
    rw [fed_added inside] at first
    simpa [Rat.add_zero] using first .stay
  | step given _ _ ih =>
    rw [← fed_given (sources := sources) given] at ih ⊢
    exact .step (Nat.lt_add_right _ given) trivial ih

theorem walk_from_source (closed : G.Closed) (within : ∀ source ∈ sources, source < G.nodes)
    (walk : (G.fed sources).Walk (fun _ => True) G.nodes v length) :
    (v = G.nodes ∧ length = 0) ∨
      (v < G.nodes ∧ ∃ source ∈ sources, G.Walk (fun _ => True) source v length) := by
  induction walk with
  | stay => exact .inl ⟨rfl, rfl⟩
  | @step a length inside _ _ ih =>
    refine .inr ?_
    by_cases given : a < G.arcs
    · rw [fed_given given] at ih ⊢
      have ends := closed a given
      obtain ⟨atFeed, _⟩ | ⟨_, source, listed, walk⟩ := ih
      · omega
      · exact ⟨ends.2, source, listed, .step given trivial walk⟩
    · obtain ⟨i, rfl⟩ := Nat.exists_eq_add_of_le (Nat.le_of_not_lt given)
      have listed : i < sources.size := Nat.lt_of_add_lt_add_left inside
      rw [fed_added listed] at ih ⊢
      obtain ⟨_, rfl⟩ | ⟨beyond, _⟩ := ih
      · have member := Array.getElem_mem listed
        exact ⟨within _ member, _, member, (Rat.add_zero 0).symm ▸ .stay⟩
      · exact absurd beyond (Nat.lt_irrefl _)

theorem nearest_of_fed (closed : G.Closed) (within : ∀ source ∈ sources, source < G.nodes)
    (h : (G.fed sources).Distances G.nodes distance) : G.NearestDistances sources.toList distance := by
  intro v inside
  have ⟨walks, shortest⟩ := h v (Nat.lt_succ_of_lt inside)
  refine ⟨fun d known => ?_, fun source listed length walk =>
    shortest length (walk_from_feed (by simpa using listed) walk)⟩
  obtain ⟨atFeed, _⟩ | ⟨_, found⟩ := walk_from_source closed within (walks d known)
  · omega
  · simpa using found

end Flow
