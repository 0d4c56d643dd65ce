import { command } from '../command.ts'
import { table } from '../output.ts'
import { Remote, TENANT_OPTIONS } from '../remote/remote.ts'

interface Page {
  results: Record<string, unknown>[]
  cursor?: string
}

const COLUMNS = ['$id', 'name', 'email', 'role', 'status']

export default command({
  options: TENANT_OPTIONS,
  async run({ options, out }) {
    const remote = new Remote(options, out)
    const users: Page['results'] = []
    let cursor: string | undefined
    do {
      const query = new URLSearchParams({ limit: '100', sort: 'name', ...(cursor && { cursor }) })
      const page = (await (await remote.asTenant(`/User?${query}`)).json()) as Page
      users.push(...page.results)
      cursor = page.cursor
    } while (cursor)
    const rows = users.map((user) => COLUMNS.map((column) => String(user[column] ?? '')))
    out.result(
      users,
      rows.length > 0 ? table([COLUMNS, ...rows]) : `${remote.tenant} has no users.`,
    )
  },
})
