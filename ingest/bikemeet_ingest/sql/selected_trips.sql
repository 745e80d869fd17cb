CREATE VIEW trips AS
SELECT *, ({conditions}) IS true AS selected
FROM all_trips;

CREATE VIEW hours AS
SELECT * REPLACE (is_counted AND ({conditions}) IS true AS is_counted)
FROM (SELECT *, hour AS started, true AS has_clock FROM all_hours)
