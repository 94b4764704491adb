import Paper.Partition

/-! # A restricted partition has O(1 + n/z) clusters

Section 2 cites this from Frederickson. Here k > 1 clusters of order z on n vertices satisfy
(z + 4) k ≤ 5 n.

The proof is by discharging on the contracted tree. Write e for a cluster's size less one, d for its
degree, and y for z − 1. Give the cluster the charge 10 e + 5 y d − 12 y. It hands at most that to
its edges, and no edge gets a negative total. So the charges, which add up to
10 (n − k) − 2 y k − 10 y, are not negative in all.
-/

namespace Paper

/-- What the proof uses of the contracted tree `T`, with `e` and `y` as above. -/
private structure Packed (T : Graph) (e : Nat → Int) (y : Int) : Prop where
  tree : T.IsBinaryTree
  order : 0 ≤ y
  nonneg : ∀ c < T.vertices, 0 ≤ e c
  single : ∀ c < T.vertices, T.degree c = 3 → e c = 0
  loopless : ∀ d ∈ T.edges, d.1 ≠ d.2
  full : ∀ d ∈ T.edges, T.degree d.1 + T.degree d.2 ≤ 4 → y ≤ e d.1 + e d.2

/-- What cluster `c` hands to its edge to `next`. -/
private def share (T : Graph) (e : Nat → Int) (y : Int) (c next : Nat) : Int :=
  if T.degree c = 1 then 10 * e c - 7 * y
  else if T.degree c = 2 then (if T.degree next = 1 then 8 * e c - y else 2 * e c - y)
  else y

section
variable {T : Graph} {e : Nat → Int} {y : Int} (packed : Packed T e y)
include packed

/-- With four clusters or more, each has a neighbour that is no leaf, or has degree 3. -/
private theorem Packed.no_star (many : 4 ≤ T.vertices) {c : Nat} (hc : c < T.vertices)
    (leaves : ∀ v ∈ T.neighbours c, T.degree v = 1) : 3 ≤ T.degree c := by
  have := packed.tree.star hc leaves
  omega

private theorem Packed.shares_le_charge (many : 4 ≤ T.vertices) {c : Nat} (hc : c < T.vertices) :
    sum (T.neighbours c) (share T e y c) ≤ 10 * e c + 5 * y * T.degree c - 12 * y := by
  have no_star := packed.no_star many hc
  have nonneg := packed.nonneg c hc
  have at_most := packed.tree.degree_le c hc
  have degree : T.degree c = (T.neighbours c).length := rfl
  generalize T.neighbours c = around at no_star degree
  match around with
  | [] | [_] | [_, _] | [_, _, _] =>
    simp [sum, share, degree] at no_star ⊢ <;> omega
  | _ :: _ :: _ :: _ :: _ => simp [degree] at at_most

private theorem Packed.edge_nonneg (many : 4 ≤ T.vertices) {a b : Nat} (mem : (a, b) ∈ T.edges) :
    0 ≤ share T e y a b + share T e y b a := by
  obtain ⟨ha, hb⟩ : a < _ ∧ b < _ := packed.tree.ends _ mem
  have forward : b ∈ T.neighbours a := Graph.mem_neighbours.2 (.inl mem)
  have backward : a ∈ T.neighbours b := Graph.mem_neighbours.2 (.inr mem)
  have not_both_leaves : ¬(T.degree a = 1 ∧ T.degree b = 1) := by
    intro ⟨leaf_a, leaf_b⟩
    obtain ⟨only, eq⟩ := List.length_eq_one_iff.1 leaf_a
    have := packed.no_star many ha (by grind)
    omega
  have : 0 < T.degree a := List.length_pos_of_mem forward
  have : 0 < T.degree b := List.length_pos_of_mem backward
  have := And.intro (packed.tree.degree_le a ha) (packed.tree.degree_le b hb)
  have := And.intro (packed.nonneg a ha) (packed.nonneg b hb)
  have := And.intro (packed.single a ha) (packed.single b hb)
  have := packed.full _ mem
  have := packed.order
  grind [share]

private theorem Packed.bound_of_many (many : 4 ≤ T.vertices) :
    y * T.vertices ≤ 5 * sum (List.range T.vertices) e := by
  have received : 0 ≤ sum T.edges fun d => share T e y d.1 d.2 + share T e y d.2 d.1 :=
    sum_nonneg fun _ mem => packed.edge_nonneg many mem
  have handed := sum_le_sum fun c mem => packed.shares_le_charge many (List.mem_range.1 mem)
  have edges : (T.edges.length : Int) = T.vertices - 1 := by
    have := packed.tree.edge_count
    omega
  simp only [packed.tree.sum_neighbours, sum_sub, sum_add, sum_mul, sum_const,
    packed.tree.sum_degrees, List.length_range, edges] at handed received
  have := packed.order
  grind

/-- With two or three clusters, the ends of any one edge are large enough. -/
private theorem Packed.bound_of_few (few : T.vertices = 2 ∨ T.vertices = 3) :
    y * T.vertices ≤ 5 * sum (List.range T.vertices) e := by
  have count := packed.tree.edge_count
  obtain ⟨d, mem⟩ := List.exists_mem_of_length_pos (l := T.edges) (by omega)
  have ends_le (f : Nat → Int) (nonneg : ∀ c < T.vertices, 0 ≤ f c) :
      f d.1 + f d.2 ≤ sum (List.range T.vertices) f :=
    two_terms_le_sum (by simpa using nonneg) (List.mem_range.2 (packed.tree.ends d mem).1)
      (List.mem_range.2 (packed.tree.ends d mem).2) (packed.loopless d mem)
  have degrees := ends_le (T.degree ·) (by omega)
  rw [packed.tree.sum_degrees] at degrees
  have := packed.full d mem (by omega)
  have := ends_le e packed.nonneg
  have := packed.order
  generalize sum (List.range T.vertices) e = total at *
  rcases few with eq | eq <;> rw [eq] <;> omega

end

variable {G : Graph} {P : Partition} {z : Nat}

private theorem packed_contraction (tree : G.IsBinaryTree) (restricted : Restricted G z P)
    (some : 0 < P.clusters) :
    Packed (G.contract P) (fun c => G.size (P.cluster c) - 1) (z - 1) where
  tree := contraction_is_binary_tree tree restricted
  order := by
    have := restricted.nonempty 0 some
    have := restricted.small 0 some
    omega
  nonneg c hc := by
    have := restricted.nonempty c hc
    omega
  single c hc := by
    have := restricted.narrow c hc
    rw [Graph.degree_contract]
    omega
  loopless d mem := by
    obtain ⟨_, _, differ, rfl⟩ := Graph.mem_contract.1 mem
    exact differ
  full d mem := by
    have := restricted.maximal d mem
    rw [Graph.degree_contract, Graph.degree_contract]
    omega

/-- **Several clusters of order z on n vertices number at most 5 n / (z + 4).** -/
theorem several_clusters_le (tree : G.IsBinaryTree) (restricted : Restricted G z P)
    (several : 1 < P.clusters) : (z + 4) * P.clusters ≤ 5 * G.vertices := by
  have packed := packed_contraction tree restricted (by omega)
  have vertices : (G.contract P).vertices = P.clusters := rfl
  have bound := if many : 4 ≤ P.clusters then packed.bound_of_many many
    else packed.bound_of_few (by omega)
  rw [vertices, sum_sub, sum_sizes restricted.covers, sum_const, List.length_range] at bound
  have : ((z : Int) + 4) * P.clusters ≤ 5 * G.vertices := by grind
  exact_mod_cast this

/-- **A restricted partition of order z of a binary tree has O(1 + n/z) clusters.** -/
theorem cluster_count_le (tree : G.IsBinaryTree) (restricted : Restricted G z P) :
    P.clusters ≤ max 1 (5 * G.vertices / (z + 4)) := by
  by_cases several : 1 < P.clusters
  · have bound := several_clusters_le tree restricted several
    rw [Nat.mul_comm, ← Nat.le_div_iff_mul_le (by omega)] at bound
    omega
  · omega

/-! ## The hypotheses can be met -/

/-- Three legs of two edges each, which meet at vertex 0. -/
def spider : Graph := ⟨7, [(0, 1), (1, 2), (0, 3), (3, 4), (0, 5), (5, 6)]⟩

/-- The centre of the spider, and each leg. -/
def legs : Partition := ⟨4, fun v => (v + 1) / 2⟩

theorem spider_is_binary_tree : spider.IsBinaryTree := by
  apply Graph.isBinaryTree_of_rank id <;> decide

theorem legs_restricted : Restricted spider 2 legs := by
  constructor <;> decide

example : (2 + 4) * legs.clusters ≤ 5 * spider.vertices :=
  several_clusters_le spider_is_binary_tree legs_restricted (by decide)

end Paper
