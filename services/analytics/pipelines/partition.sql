-- Spark SQL, to run once. A sink's settings have no partitioning by column, so this adds it.
ALTER TABLE capmesh.requests ADD PARTITION FIELD tenant;
ALTER TABLE capmesh.requests ADD PARTITION FIELD tenantId;
ALTER TABLE capmesh.changes ADD PARTITION FIELD tenant;
ALTER TABLE capmesh.changes ADD PARTITION FIELD tenantId;
