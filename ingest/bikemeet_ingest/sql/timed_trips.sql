SELECT *, selected AND {are_large} AS counted
FROM {trips}
WHERE has_clock AND {in_period}
