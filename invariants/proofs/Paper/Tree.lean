import Paper.Sum

/-! # Trees

Undirected graphs, and trees as `invariants/src/audit/rooted.rs` checks them.
-/

namespace Paper

/-- An undirected graph on the vertices below `vertices`. Each edge is listed once. -/
structure Graph where
  vertices : Nat
  edges : List (Nat × Nat)

/-- A walk along `edges`, each taken either way, joins the two vertices. -/
inductive Joined (edges : List (Nat × Nat)) : Nat → Nat → Prop
  | refl (v) : Joined edges v v
  | edge {u v} : (u, v) ∈ edges → Joined edges u v
  | symm {u v} : Joined edges u v → Joined edges v u
  | trans {u v w} : Joined edges u v → Joined edges v w → Joined edges u w

namespace Graph

/-- Every edge, once in each direction. -/
def darts (G : Graph) : List (Nat × Nat) := G.edges ++ G.edges.map Prod.swap

/-- The far ends of the edges at a vertex. -/
def neighbours (G : Graph) (v : Nat) : List Nat := (G.darts.filter (·.1 == v)).map (·.2)

/-- The number of edges at a vertex. -/
def degree (G : Graph) (v : Nat) : Nat := (G.neighbours v).length

/-- A tree is connected, and has one edge fewer than vertices. -/
structure IsTree (G : Graph) : Prop where
  ends : ∀ e ∈ G.edges, e.1 < G.vertices ∧ e.2 < G.vertices
  edge_count : G.edges.length + 1 = G.vertices
  connected : ∀ u < G.vertices, ∀ v < G.vertices, Joined G.edges u v

/-- The paper's binary tree: a tree of degree at most 3. -/
structure IsBinaryTree (G : Graph) : Prop extends G.IsTree where
  degree_le : ∀ v < G.vertices, G.degree v ≤ 3

end Graph

/-! ## Walks -/

/-- What no edge changes, no walk changes. -/
theorem Joined.constant {α : Sort _} {edges u v} (walk : Joined edges u v) (f : Nat → α)
    (same : ∀ e ∈ edges, f e.1 = f e.2) : f u = f v := by
  induction walk with
  | refl => rfl
  | edge mem => exact same _ mem
  | symm _ ih => exact ih.symm
  | trans _ _ first second => exact first.trans second

/-- A map that takes edges to walks takes walks to walks. -/
theorem Joined.map {edges edges' u v} (walk : Joined edges u v) (f : Nat → Nat)
    (image : ∀ e ∈ edges, Joined edges' (f e.1) (f e.2)) : Joined edges' (f u) (f v) := by
  induction walk with
  | refl => exact .refl _
  | edge mem => exact image _ mem
  | symm _ ih => exact ih.symm
  | trans _ _ first second => exact first.trans second

/-- To join some vertices takes at least one edge fewer than there are vertices. -/
theorem length_le_of_joined (edges : List (Nat × Nat)) (members : List Nat)
    (distinct : members.Nodup) (joined : ∀ u ∈ members, ∀ v ∈ members, Joined edges u v) :
    members.length ≤ edges.length + 1 := by
  match edges with
  | [] =>
    match members with
    | [] | [_] => simp
    | u :: v :: _ =>
      have : u = v := (joined u (by simp) v (by simp)).constant id (by simp)
      grind
  | (a, b) :: rest =>
    -- Contract the first edge, by renaming `b` to `a`.
    let rename (v : Nat) := if v = b then a else v
    let renamed := rest.map fun e => (rename e.1, rename e.2)
    have image : ∀ e ∈ (a, b) :: rest, Joined renamed (rename e.1) (rename e.2) := by
      intro e mem
      rcases List.mem_cons.1 mem with rfl | mem
      · simpa [rename] using Joined.refl a
      · exact .edge (List.mem_map.2 ⟨e, mem, rfl⟩)
    have smaller := length_le_of_joined renamed (members.erase b) (distinct.erase b) <| by
      intro u hu v hv
      rw [distinct.mem_erase_iff] at hu hv
      simpa [rename, hu.1, hv.1] using (joined u hu.2 v hv.2).map rename image
    grind
termination_by edges.length

namespace Graph

variable {G : Graph}

/-! ## Degrees -/

theorem mem_neighbours {u v : Nat} :
    v ∈ G.neighbours u ↔ (u, v) ∈ G.edges ∨ (v, u) ∈ G.edges := by
  simp [neighbours, darts]
  grind

theorem degree_eq (v : Nat) :
    G.degree v = G.edges.countP (·.1 == v) + G.edges.countP (·.2 == v) := by
  simp [degree, neighbours, darts, ← List.countP_eq_length_filter, Function.comp_def]

/-- Summing over the neighbours of every vertex meets each edge from both ends. -/
theorem IsTree.sum_neighbours (tree : G.IsTree) (f : Nat → Nat → Int) :
    sum (List.range G.vertices) (fun v => sum (G.neighbours v) (f v)) =
      sum G.edges (fun e => f e.1 e.2 + f e.2 e.1) := by
  have bounded : ∀ d ∈ G.darts, d.1 < G.vertices := by
    have := tree.ends
    grind [darts]
  simp only [neighbours, sum_map]
  rw [sum_groups bounded fun v d => f v d.2, darts, sum_append, sum_map, sum_add]
  rfl

theorem IsTree.sum_degrees (tree : G.IsTree) :
    sum (List.range G.vertices) (fun v => (G.degree v : Int)) = 2 * G.edges.length := by
  simpa [sum_const, degree] using tree.sum_neighbours fun _ _ => 1

/-- If all the neighbours of a vertex are leaves, the tree is that star. -/
theorem IsTree.star (tree : G.IsTree) {centre : Nat} (inside : centre < G.vertices)
    (leaves : ∀ v ∈ G.neighbours centre, G.degree v = 1) :
    G.vertices ≤ G.degree centre + 1 := by
  have closed : ∀ u v, v ∈ G.neighbours u →
      u ∈ centre :: G.neighbours centre → v ∈ centre :: G.neighbours centre := by
    intro u v next mem
    rcases List.mem_cons.1 mem with rfl | mem
    · exact List.mem_cons_of_mem _ next
    · obtain ⟨only, eq⟩ := List.length_eq_one_iff.1 (leaves u mem)
      have back : centre ∈ G.neighbours u := mem_neighbours.2 (mem_neighbours.1 mem).symm
      grind
  have covers : List.range G.vertices ⊆ centre :: G.neighbours centre := by
    intro v mem
    have same := (tree.connected centre inside v (List.mem_range.1 mem)).constant
      (· ∈ centre :: G.neighbours centre) fun e mem => propext
        ⟨closed _ _ (mem_neighbours.2 (.inl mem)), closed _ _ (mem_neighbours.2 (.inr mem))⟩
    exact same.mp List.mem_cons_self
  simpa [degree] using List.nodup_range.length_le_of_subset covers

/-- A test that `decide` can run: every vertex but 0 has a neighbour of lower rank. -/
theorem isBinaryTree_of_rank (rank : Nat → Nat)
    (ends : ∀ e ∈ G.edges, e.1 < G.vertices ∧ e.2 < G.vertices)
    (edge_count : G.edges.length + 1 = G.vertices)
    (descends : ∀ v < G.vertices, v ≠ 0 → ∃ u ∈ G.neighbours v, rank u < rank v)
    (degree_le : ∀ v < G.vertices, G.degree v ≤ 3) : G.IsBinaryTree := by
  have reaches : ∀ bound v, rank v < bound → v < G.vertices → Joined G.edges v 0 := by
    intro bound
    induction bound with
    | zero => omega
    | succ bound ih =>
      intro v low inside
      by_cases root : v = 0
      · exact root ▸ .refl _
      obtain ⟨u, next, lower⟩ := descends v inside root
      rcases mem_neighbours.1 next with mem | mem
      · exact (Joined.edge mem).trans (ih u (by omega) (ends _ mem).2)
      · exact (Joined.edge mem).symm.trans (ih u (by omega) (ends _ mem).1)
  refine ⟨⟨ends, edge_count, fun u hu v hv => ?_⟩, degree_le⟩
  exact (reaches _ u (Nat.lt_succ_self _) hu).trans (reaches _ v (Nat.lt_succ_self _) hv).symm

end Graph

end Paper
