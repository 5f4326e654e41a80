/** The values that cross between JavaScript and one instance of a module, in both directions. */
import { type Description, DYN_INDEX, partOf } from "./abi.js";
import type { Guest } from "./guest.js";
import { Incoming } from "./incoming.js";
import { Outgoing } from "./outgoing.js";
import type { Crossing } from "./scalars.js";
import { HostFunctions, Wrappers } from "./sharing.js";

export class Values {
  readonly wrappers: Wrappers;
  readonly incoming: Incoming;
  readonly outgoing: Outgoing;
  private readonly functions: HostFunctions;

  constructor(
    private readonly guest: Guest,
    private readonly description: Description,
  ) {
    this.wrappers = new Wrappers(guest);
    this.functions = new HostFunctions(guest);
    this.incoming = new Incoming(guest, description, this.wrappers, this.functions);
    this.outgoing = new Outgoing(guest, description, this.wrappers, this.functions, this.incoming);
  }

  /** The module calls one of the host's functions. */
  readonly callBack = (id: number, address: number, count: number): number => {
    const { guest, description } = this;
    const handles = [...guest.words(address, count)];
    const { call, type, crossing } = this.functions.get(id);
    return guest.outside(() => {
      const args = handles.map((handle, i) => this.outgoing.fromHandle(handle, partOf(description, type, i), crossing));
      const result = call(...args);
      const resultType = partOf(description, type, count);
      const isIgnored = description.types[resultType].kind === "Unit";
      return this.incoming.toHandle(isIgnored ? undefined : result, resultType, crossing);
    });
  };

  /** Makes a box or a vector of Dyns. */
  share(kind: "box" | "vector", items: readonly unknown[], crossing: Crossing): unknown {
    const handles = this.incoming.toHandles(items, () => DYN_INDEX, crossing);
    return this.outgoing.fromHandle(this.guest.callWithWords(kind, handles), DYN_INDEX, crossing);
  }
}
