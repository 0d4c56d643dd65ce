import { ALL_FEATURES } from '../features.ts'
import type { Options } from '../options.ts'
import { Server } from '../server.ts'
import { makeServer, ServedObject } from './base.ts'

/** A Durable Object that serves its `api` over every transport, and has `ctx.services`. */
export abstract class DO<Env = Cloudflare.Env> extends ServedObject<Env> {
  protected readonly options: Options<Env> = {}

  protected override [makeServer](): Server {
    return new Server(this.api, this.options, ALL_FEATURES)
  }
}
