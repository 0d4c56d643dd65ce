-- Spark SQL, to run on a schedule: Pipelines only appends, and R2 SQL only reads.
-- It finds its work in the tables, so running it again does no harm.

-- Erased entities keep who did what and when, as in the tenant's own log.
UPDATE capmesh.changes SET data = '{}', previous = NULL, input = NULL
WHERE (data <> '{}' OR previous IS NOT NULL OR input IS NOT NULL)
  AND concat(tenantId, ':', target) IN (
    SELECT concat(tenantId, ':', target) FROM capmesh.changes WHERE type LIKE '%.Erased');

-- Deleted tenants keep only the row that says so, which catches any rows that arrive late.
DELETE FROM capmesh.requests
WHERE tenantId IN (SELECT tenantId FROM capmesh.changes WHERE type = 'Erased');
DELETE FROM capmesh.changes
WHERE type <> 'Erased'
  AND tenantId IN (SELECT tenantId FROM capmesh.changes WHERE type = 'Erased');
