import { isUpgrade, methodNotAllowed, readText } from '../http.ts'
import type { Transport } from '../server.ts'
import { acceptSocket } from '../socket.ts'
import { answerText, failure, httpReply } from './answer.ts'

/** `/jsonrpc`: JSON-RPC 2.0 by POST or WebSocket, batches too. */
export const jsonrpc: Transport = {
  name: 'jsonrpc',
  serves: (path) => path === '/jsonrpc',
  async serve(session, request) {
    if (request.method === 'POST')
      return httpReply(await answerText(session, await readText(session)))
    if (!isUpgrade(request)) throw methodNotAllowed('This is JSON-RPC.', ['POST'])
    const send = (reply: unknown): void => socket.send(JSON.stringify(reply))
    const socket = acceptSocket(
      session,
      async (message) => {
        const { body } = await answerText(session, message)
        if (body !== undefined) send(body)
      },
      (reason) => send(failure(reason)),
    )
    return socket.response
  },
  errorBody: (error) => failure(error),
}
