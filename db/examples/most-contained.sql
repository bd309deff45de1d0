-- Which excluded vertex-minors lie inside larger excluded pivot-minors, and in how many?
SELECT small.name, small.graph6, count(*) AS larger_pivot_minors
FROM excluded_vertex_minors AS small
JOIN excluded_pivot_minors AS large
  ON large.vertices > small.vertices
 AND instr(' ' || large.contains || ' ', ' ' || coalesce(small.name, small.key) || ' ')
GROUP BY small.key
ORDER BY count(*) DESC, small.graph6;
