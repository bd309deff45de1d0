-- How fast does the frontier grow, and what share of the extensions stays in the class?
SELECT vertices, frontier,
       round(1.0 * frontier / lag(frontier) OVER (ORDER BY vertices), 2) AS growth,
       round(100.0 * extensions_in_class / extensions, 2) AS percent_in_class,
       frontier_of
FROM layers
WHERE complete
ORDER BY vertices;
