-- One integer an event, whose bits from the top are: station, time, is a departure, is counted.
SELECT origin::BIGINT * {station_unit} + started::BIGINT * 4 + 2 + counted::BIGINT AS key
FROM ({trips})
WHERE origin BETWEEN $first AND $last
UNION ALL
SELECT dest::BIGINT * {station_unit} + ended::BIGINT * 4 + counted::BIGINT
FROM ({trips})
WHERE dest BETWEEN $first AND $last
