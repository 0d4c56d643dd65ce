import { sha256 } from '@noble/hashes/sha2.js'
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js'
import type { Values } from '../../contracts/entity/model.ts'
import { MeshError } from '../../contracts/error.ts'
import type { Caller } from '../../contracts/implement.ts'
import { perTenant } from '../feature.ts'
import type { TenantState } from '../state.ts'
import type { Entity, TransactionOptions } from '../store/index.ts'
import { type KeyLevel, levelOf, newSecret } from './token.ts'

export const ALL_SCOPES = ['read', 'write', 'keys']

export interface KeyCaller extends Caller {
  level: KeyLevel
  scopes: readonly string[]
  /** The key's home tenant. */
  tenant: string
  /** The creation id of the tenant that the call is for. */
  tenantId: string | undefined
}

interface Grant {
  caller: KeyCaller
  expires: number
}

const slotOf = (secret: string): string => `key:v1:${bytesToHex(sha256(utf8ToBytes(secret)))}`

/**
 * A tenant's API keys. Storage maps a secret's hash to its ApiKey entity, which alone says what
 * the key may do and whether it still may.
 */
export class Keys {
  readonly #tenant: TenantState
  /** Only secrets that were found, so that guesses take no memory. */
  readonly #idsBySecret = new Map<string, string>()
  readonly #grants = new Map<string, Grant>()

  constructor(tenant: TenantState) {
    this.#tenant = tenant
  }

  /** The new entity, with its secret unless this only repeats an earlier request. */
  async issue(level: KeyLevel, data: Values, options: TransactionOptions): Promise<Entity> {
    const { store, ctx, name } = this.#tenant
    const { secret, keyPrefix } = newSecret(level, name)
    const inside = ({ $id }: Entity): void => ctx.storage.kv.put(slotOf(secret), $id)
    const key = await store.transaction(
      (tx) => tx.create('ApiKey', { ...data, keyPrefix }, { trusted: true, inside }),
      { ...options, request: ['create', 'ApiKey', data] },
    )
    return key.keyPrefix === keyPrefix ? { ...key, secret } : key
  }

  bySecret(secret: string): KeyCaller | undefined {
    const id =
      this.#idsBySecret.get(secret) ?? this.#tenant.ctx.storage.kv.get<string>(slotOf(secret))
    const caller = id === undefined ? undefined : this.byId(id)
    if (caller) this.#idsBySecret.set(secret, caller.id)
    return caller
  }

  /** The key's caller as it is now, if the key still works. */
  byId(id: string): KeyCaller | undefined {
    const grant = this.#grants.get(id) ?? this.#load(id)
    return grant && grant.expires > Date.now() ? grant.caller : undefined
  }

  /** Call it when the key's entity changes. */
  forget(id: string): void {
    this.#grants.delete(id)
  }

  #load(id: string): Grant | undefined {
    const { store, name, identity } = this.#tenant
    let key: Entity
    try {
      key = store.get('ApiKey', id)
    } catch (error) {
      if (error instanceof MeshError && error.code === 'not_found') return undefined
      throw error
    }
    if (key.status !== 'Active') return undefined
    const level = levelOf(String(key.keyPrefix))
    const scopes = (key.scopes ?? []) as string[]
    const grant = {
      caller: { id, level, scopes, tenant: name, tenantId: identity?.id },
      expires: key.expiresAt ? Date.parse(String(key.expiresAt)) : Number.POSITIVE_INFINITY,
    }
    this.#grants.set(id, grant)
    return grant
  }
}

export const keysOf = perTenant((tenant) => new Keys(tenant))
