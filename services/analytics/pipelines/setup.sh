#!/bin/sh
# Creates the bucket and its catalog, and for each table a stream, a sink and a pipeline.
# Usage: CATALOG_TOKEN=... sh setup.sh BUCKET
set -eu
bucket=${1:?Name the bucket to create.}
: "${CATALOG_TOKEN:?Set CATALOG_TOKEN to an R2 API token with Admin Read & Write.}"
prefix=$(printf %s "$bucket" | tr - _)
cd "$(dirname "$0")"

npx wrangler r2 bucket create "$bucket" --no-update-config
npx wrangler basin catalog enable "$bucket"
npx wrangler basin catalog compaction enable "$bucket" --token "$CATALOG_TOKEN"
# Erased rows stay in older snapshots until those expire.
npx wrangler basin catalog snapshot-expiration enable "$bucket" --token "$CATALOG_TOKEN" \
  --older-than-days 7 --retain-last 1

for table in requests changes; do
  name=${prefix}_$table
  npx wrangler basin pipelines streams create "${name}_stream" \
    --schema-file "$table.schema.json" --http-enabled=false
  npx wrangler basin pipelines sinks create "${name}_sink" --type r2-data-catalog \
    --bucket "$bucket" --namespace capmesh --table "$table" --catalog-token "$CATALOG_TOKEN"
  npx wrangler basin pipelines create "$name" \
    --sql "INSERT INTO ${name}_sink SELECT * FROM ${name}_stream"
done

cat <<END
Add the two streams' ids, printed above, to ../wrangler.jsonc, and deploy:
  "pipelines": [
    { "binding": "REQUESTS", "stream": "ID OF ${prefix}_requests_stream" },
    { "binding": "CHANGES", "stream": "ID OF ${prefix}_changes_stream" }
  ]
END
