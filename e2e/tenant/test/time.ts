import { setTimeout } from 'node:timers/promises'

/** An instant after every write so far and before any later one. */
export async function checkpoint(api): Promise<string> {
  const { asOf } = await api.status()
  while (Date.now() <= Date.parse(asOf) + 1) await setTimeout(2)
  return asOf
}

export const inMilliseconds = (span: number) => new Date(Date.now() + span).toISOString()
