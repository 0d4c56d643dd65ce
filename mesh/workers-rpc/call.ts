import { MeshError } from '../../contracts/error.ts'
import type { Wire } from '../../contracts/values.ts'
import type { Props } from '../access.ts'
import { dispatch } from '../dispatcher.ts'
import { shapeError } from '../failure.ts'
import type { Session } from '../session.ts'
import type { Stream } from '../stream.ts'
import { hop, StreamStub } from '../stubs.ts'

const WIRE: Wire = { lacks: ['URL'] }

/** Serves one call that came through a service binding or a Durable Object stub. */
export async function callFromBinding(
  session: Session,
  path: string,
  args: unknown[],
): Promise<unknown> {
  const { server } = session
  try {
    session.trusted = true
    session.peer = (session.execution.props as Props | undefined)?.service
    server.host.prepare?.(session)
    const loading = server.load(session)
    if (loading) await loading
    if (path === '$call') return await hop(session, args)
    if (path === '$describe' && server.features.describe)
      return server.features.describe(session, args[0] as never)
    const endpoint = session.endpoint(path)
    const result = await dispatch(session, endpoint, { args }, WIRE)
    return endpoint.kind === 'stream' ? new StreamStub(result as Stream) : result
  } catch (thrown) {
    throw thrown instanceof MeshError ? thrown : shapeError(thrown, session)
  }
}
