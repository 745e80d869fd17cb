-- Pieces are read side by side, so the same words may be learned twice.
CREATE TABLE learned (code UBIGINT, first VARCHAR, second VARCHAR);

CREATE VIEW glossary AS SELECT DISTINCT code, first, second FROM learned;
