import { readFileSync } from 'node:fs'
import { extname } from 'node:path'
import { buffer } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'
import { command } from '../command.ts'
import { usageError } from '../error.ts'
import { plural, printable } from '../output.ts'
import { Remote, TENANT_OPTIONS } from '../remote/remote.ts'

interface Job {
  id: string
  status: 'queued' | 'running' | 'done' | 'failed'
  success: boolean
  imported: number
  errors: number
  total?: number
  details?: { row: number; error: string }[]
  ignored?: string[]
}

const CONTENT_TYPES: Record<string, string> = {
  csv: 'text/csv',
  tsv: 'text/csv',
  txt: 'text/csv',
  json: 'application/json',
  ndjson: 'application/x-ndjson',
  jsonl: 'application/x-ndjson',
}
const ROWS_SHOWN = 20

function report(
  { status, imported, errors, details = [], ignored = [] }: Job,
  type: string,
): string {
  const lines = [
    `Imported ${plural(imported, 'row')} as ${type}${errors ? `; ${errors} failed` : ''}.`,
    ...details.slice(0, ROWS_SHOWN).map(({ row, error }) => `  row ${row}: ${error}`),
  ]
  if (details.length > ROWS_SHOWN) lines.push('  --json lists more.')
  if (ignored.length > 0) lines.push(`These columns match no field: ${ignored.join(', ')}.`)
  if (status === 'failed') lines.push('The import stopped before the end of the file.')
  return lines.map(printable).join('\n')
}

export default command({
  args: 'TYPE FILE',
  details: 'FILE may be "-" for stdin. The exit code is 1 if any row failed; the others stay.',
  options: {
    format: { value: 'csv|json|ndjson', help: "What the file holds (default: by the file's name)" },
    param: {
      value: 'NAME=VALUE',
      multiple: true,
      help: 'A parameter that settles an ambiguous file, as its message names it',
    },
    ...TENANT_OPTIONS,
  },
  async run({ args: [type = '', file = ''], options, out }) {
    const format = (options.format ?? extname(file).slice(1)).toLowerCase()
    if (!Object.hasOwn(CONTENT_TYPES, format)) {
      throw usageError(
        `Cannot import "${format || file}". Use a CSV, JSON or NDJSON file, or give --format.`,
      )
    }
    // Sent as saved: the tenant works out the encoding and the dialect.
    const body = file === '-' ? await buffer(process.stdin) : readFileSync(file)
    const query = new URLSearchParams(
      options.param?.map((pair): [string, string] => [
        pair.replace(/=.*/s, ''),
        pair.replace(/^[^=]*=?/, ''),
      ]),
    )
    const remote = new Remote(options, out)
    const path = `/import/${encodeURIComponent(type)}`
    const headers = { 'content-type': CONTENT_TYPES[format] as string }
    const started = await remote.asTenant(`${path}?${query}`, { method: 'POST', headers, body })
    const { id } = (await started.json()) as Job
    // Slow enough, after the first few looks, for the smallest rate limit.
    for (let wait = 50; ; wait = Math.min(wait * 1.5, 1000)) {
      await sleep(wait)
      const job = (await (await remote.asTenant(`${path}/${id}`)).json()) as Job
      const rows = job.imported + job.errors
      out.progress(plural(rows, 'row'), rows, job.status === 'done' ? rows : job.total)
      if (job.status !== 'done' && job.status !== 'failed') continue
      out.result(job, report(job, type))
      return job.success ? 0 : 1
    }
  },
})
