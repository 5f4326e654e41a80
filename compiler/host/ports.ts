/** Exports and externs as JavaScript functions. */
import type { Description, PortDescription } from "./abi.js";
import type { Guest } from "./guest.js";
import { quickExport } from "./quick.js";
import { type Crossing, checkCount, SCALARS, type Scalar } from "./scalars.js";
import type { Raw } from "./types.js";
import type { Values } from "./values.js";

export class Ports {
  constructor(
    private readonly guest: Guest,
    private readonly values: Values,
    private readonly types: Description["types"],
  ) {}

  private signatureOf({ type }: PortDescription): [params: readonly number[], result: number] {
    const { kind, parts } = this.types[type];
    return kind === "Function" ? [parts.slice(0, -1), parts[parts.length - 1]] : [[], type];
  }

  private scalarOf(type: number): Scalar | undefined {
    return SCALARS[this.types[type].kind];
  }

  isFirstOrder(port: PortDescription): boolean {
    return this.signatureOf(port)
      .flat()
      .every((type) => this.scalarOf(type));
  }

  private fromWasm(raw: unknown, type: number, crossing: Crossing): unknown {
    const scalar = this.scalarOf(type);
    return scalar ? scalar.fromWasm(raw as never) : this.values.outgoing.fromHandle(raw as number, type, crossing);
  }

  /** The scalars go first, so that no handle is made for a call that they would stop. */
  private toWasm(args: readonly unknown[], types: readonly number[], crossing: Crossing): unknown[] {
    const scalars = args.map((arg, i) => this.scalarOf(types[i])?.toWasm(arg, crossing));
    const others = [...types.keys()].filter((i) => scalars[i] === undefined);
    const handles = this.values.incoming.toHandles(
      others.map((i) => args[i]),
      (i) => types[others[i]],
      crossing,
    );
    return scalars.map((scalar) => scalar ?? handles.shift());
  }

  /** A function declared to give Unit may return anything, as is usual in JavaScript. */
  extern(port: PortDescription, number: number, call: Raw): Raw {
    const crossing: Crossing = { port, number, polarity: "positive" };
    const [params, result] = this.signatureOf(port);
    return (...raw) =>
      this.guest.outside(() => {
        const value = call(...raw.map((each, i) => this.fromWasm(each, params[i], crossing)));
        return this.types[result].kind === "Unit" ? undefined : this.toWasm([value], [result], crossing)[0];
      });
  }

  export(port: PortDescription, number: number): unknown {
    const { guest } = this;
    const crossing: Crossing = { port, number, polarity: "negative" };
    const [params, result] = this.signatureOf(port);
    const raw = guest.exports[port.name];
    const general: Raw = (...args) =>
      guest.inside(() => {
        checkCount(crossing, params.length, args.length);
        return this.fromWasm(raw(...this.toWasm(args, params, crossing)), result, crossing);
      });
    if (this.types[port.type].kind !== "Function") return general();
    const scalars = [result, ...params].flatMap((type) => this.scalarOf(type) ?? []);
    const call = this.isFirstOrder(port) ? quickExport(guest, raw, scalars, crossing) : general;
    return Object.defineProperty(call, "length", { value: params.length });
  }
}
