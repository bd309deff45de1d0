-- Into how many pivot classes does each excluded vertex-minor split?
SELECT whole.name, whole.vertices, whole.graph6, count(*) AS pivot_classes, sum(part.graphs) AS graphs
FROM excluded_vertex_minors AS whole
JOIN excluded_pivot_minors AS part ON part.local_key = whole.key
GROUP BY whole.key
ORDER BY count(*) DESC, whole.graph6;
