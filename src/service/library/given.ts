/** What a program is given, as types that follow from what it asks for. */
import type { CatalogRecord } from "../../catalog/index.js";
import type { UnknownRecord } from "../../codec/layout.js";
import type { FileEnd } from "../../delivery/feed/parcel.js";
import type { Handler } from "../../delivery/in-process.js";
import type { IsoRecord } from "../../iso15022/record.js";

/** Any record that dtclink knows, as a union on `function` and `type`. A service gives DO, PO, DROP, RAD and SETA only with `catalog: 2`. */
export type DtcRecord = CatalogRecord | IsoRecord | UnknownRecord;

/** A record as a consumer gets it. `source` has a file's name and date, or a message's numbers. */
export type DeliveredRecord = DtcRecord & {
  id: string;
  // The numbers stand apart, so that any other key is known to hold text.
  source: { name: string; [key: string]: string | null | undefined } & { recordNumber?: number; recordCount?: number };
  receivedAt: string;
};

type Named<Name, R = DeliveredRecord> = R extends { function: infer F }
  ? (Name extends "UNKNOWN" ? null : Name) extends F
    ? R
    : never
  : never;

/**
 * A record of a wanted file that fits none of its types. A test of `type` finds it. It adds nothing to the types of
 * `function` and `fields`, so that they can be read without one.
 */
type Misfit = Omit<Named<"UNKNOWN">, "function"> & { function: never; fields: never };

/** A name that is not the catalog's own, such as that of a user's layout, narrows nothing. */
type OfFunction<Name> = Name extends string
  ? [Named<Uppercase<Name>>] extends [never]
    ? DeliveredRecord
    : Named<Uppercase<Name>> | (Uppercase<Name> extends "UNKNOWN" ? never : Misfit)
  : never;

/** The records that pass a filter. */
export type Wanted<Functions> = Functions extends readonly (infer Name)[]
  ? [Name] extends [never]
    ? DeliveredRecord
    : OfFunction<Name>
  : DeliveredRecord;

/** `redact` makes these null, which they otherwise never are. */
type KeptBack = "text" | "raw" | "hex" | "sequences";

type Redacted<T> = T extends object
  ? { [Key in keyof T]: Key extends "source" ? T[Key] : Key extends KeptBack ? T[Key] | null : Redacted<T[Key]> }
  : T;

/** A key that is left out is inferred as `unknown`. */
type MayBeOn<Flags, Index> = Index extends keyof Flags
  ? unknown extends Flags[Index]
    ? false
    : true extends Flags[Index]
      ? true
      : false
  : false;

type Given<Functions, Events, Redacts> =
  (Redacts extends true ? Redacted<Wanted<Functions>> : Wanted<Functions>) | (Events extends true ? FileEnd : never);

/** No list fits this. It is there for the compiler to infer `Values` from. */
type Inferring<Key extends string, Values extends readonly unknown[]> = {
  readonly [I in keyof Values]: { readonly [K in Key]?: Values[I] } & { readonly name: never };
};

/**
 * A list of consumers, each of whose `handle` takes what its own keys ask for. Beside a callback whose type depends on
 * it, the compiler infers only one key from a mapped list, so there is a list for each key.
 */
export type Handlers<
  Functions extends readonly unknown[],
  Events extends readonly unknown[],
  Redacts extends readonly unknown[],
> =
  | {
      readonly [I in keyof Functions]: { readonly functions?: Functions[I] } & Handler<
        Given<Functions[I], MayBeOn<Events, I>, MayBeOn<Redacts, I>>
      >;
    }
  | Inferring<"fileEvents", Events>
  | Inferring<"redact", Redacts>;

/** A list that is not written out in place, such as one that `map` makes. Nothing is inferred from it. */
export type ComputedHandlers = readonly Handler<DeliveredRecord>[] & { readonly 0?: never };
