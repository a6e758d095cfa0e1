export type Listener<Value> = (value: Value) => void;
