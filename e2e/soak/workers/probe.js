// Wraps a built Worker in what local workerd lacks: a count of invocations, and Cloudflare's clock.
import { DurableObject } from 'cloudflare:workers'

const RealDate = Date
let now = 0
let offset = 0
const tick = () => {
  now = RealDate.now() + offset
}
const ticking = (work) =>
  function (...args) {
    tick()
    return work.apply(this, args)
  }

/** From here on the clock moves only when an event arrives or a timer fires. */
export function stopClock() {
  globalThis.Date = new Proxy(RealDate, {
    construct: (_, args, target) => Reflect.construct(RealDate, args.length ? args : [now], target),
    get: (_, name) => (name === 'now' ? () => now : RealDate[name]),
  })
  performance.now = () => now
  for (const name of ['setTimeout', 'setInterval']) {
    const start = globalThis[name]
    globalThis[name] = (work, ...rest) => start(ticking(work), ...rest)
  }
  const wait = scheduler.wait.bind(scheduler)
  scheduler.wait = (...args) => wait(...args).finally(tick)
  const { accept } = WebSocket.prototype
  WebSocket.prototype.accept = function (...args) {
    this.addEventListener('message', tick)
    return accept.apply(this, args)
  }
}

/** Moves the stopped clock to another date. */
export function shiftClock(milliseconds) {
  offset = milliseconds
}

let hasShiftedAlarms = false

/** An alarm is set by the shifted clock, and goes off by the real one. */
function shiftAlarms(storage) {
  if (offset === 0 || hasShiftedAlarms) return
  hasShiftedAlarms = true
  const { setAlarm } = storage
  Object.getPrototypeOf(storage).setAlarm = function (time) {
    return setAlarm.call(this, Math.max(time - offset, 1))
  }
}

export function probeObject(Class) {
  for (let owner = Class.prototype; owner !== DurableObject.prototype; ) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
      if (name === 'constructor' || typeof value !== 'function') continue
      owner[name] = ticking(function (...args) {
        shiftAlarms(this.ctx.storage)
        return value.apply(this, args)
      })
    }
    owner = Object.getPrototypeOf(owner)
  }
}

function command({ url }) {
  if (!url.includes('/$probe/')) return undefined
  if (url.endsWith('/gc')) globalThis.gc()
  else console.log(`probe ${url.split('/').at(-1)}`)
  return new Response()
}

/** The runtime makes an entrypoint anew for each invocation, and for nothing else. */
export function probeEntry(entry, name, isCounted) {
  const invoked = () => {
    tick()
    if (isCounted) console.log(`invoked ${name}`)
  }
  if (typeof entry === 'function') {
    return class extends entry {
      constructor(...args) {
        super(...args)
        invoked()
      }

      fetch(request) {
        return command(request) ?? super.fetch(request)
      }
    }
  }
  return {
    ...entry,
    fetch(request, ...rest) {
      const answered = command(request)
      if (!answered) invoked()
      return answered ?? entry.fetch(request, ...rest)
    },
  }
}
