/** What JavaScript and the module each hold of the other's: functions, boxes, vectors and opaque values. */
import * as layout from "../../runtime-as/layout.js";
import type { Guest } from "./guest.js";
import type { Crossing } from "./scalars.js";

/**
 * Frees the handles of the objects that JavaScript drops. All instances share it, because V8 runs no more finalizers
 * at all once it has collected a registry that had some pending.
 */
const DROPPED = new FinalizationRegistry<readonly [WeakRef<Guest>, handle: number]>(([weakGuest, handle]) => {
  const guest = weakGuest.deref();
  if (guest && !guest.barred) guest.abi.release(handle);
});

const RELEASED = 0;

/** The objects that JavaScript has been given. Each holds a handle for as long as it lives. */
export class Wrappers {
  private readonly handles = new WeakMap<object, number>();
  private readonly weakGuest: WeakRef<Guest>;

  constructor(private readonly guest: Guest) {
    this.weakGuest = new WeakRef(guest);
  }

  /** Takes over the handle. */
  add(wrapper: object, handle: number): object {
    this.handles.set(wrapper, handle);
    DROPPED.register(wrapper, [this.weakGuest, handle], wrapper);
    return wrapper;
  }

  has(value: unknown): value is object {
    return this.handles.has(value as object);
  }

  handleOf(wrapper: object): number {
    const handle = this.handles.get(wrapper);
    if (!handle) throw new TypeError("this value has been released");
    return handle;
  }

  release(wrapper: object): void {
    const handle = this.handles.get(wrapper);
    if (!handle) return;
    this.guest.inside(() => this.guest.abi.release(handle));
    this.handles.set(wrapper, RELEASED);
    DROPPED.unregister(wrapper);
  }
}

export interface HostFunction {
  readonly call: (...args: unknown[]) => unknown;
  readonly type: number;
  readonly crossing: Crossing;
}

/** The functions that the module has been given, by id. It gives an id out again once it has let go of the function. */
export class HostFunctions {
  private readonly byId: HostFunction[] = [];
  /** How many collections there had been at the last sweep. */
  private collections = 0;

  constructor(private readonly guest: Guest) {}

  /** Gives a new handle. */
  add(hostFunction: HostFunction, arity: number): number {
    const { abi } = this.guest;
    const handle = abi.function(arity);
    this.byId[abi.function_id(handle)] = hostFunction;
    return handle;
  }

  get(id: number): HostFunction {
    return this.byId[id];
  }

  /** Lets go of the functions that the module's collector has found dead. */
  sweep(): void {
    const [collections] = this.guest.words(layout.CONTROL_COLLECTIONS, 1);
    if (collections === this.collections) return;
    this.collections = collections;
    this.byId.forEach((_, id) => {
      if (!this.guest.abi.function_lives(id)) delete this.byId[id];
    });
  }
}
