-- How many obstructions are there of each size?
SELECT vertices, vertex_minors, pivot_minors
FROM layers
WHERE vertex_minors + pivot_minors > 0
ORDER BY vertices;
