package org.manyfold.lanes;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** As much of a pass as goes into one method: values in order, and what it reads and writes. */
final class Part {
  /** A write to memory, after so many of the values. */
  record Store(int after, Address address, Value value) {}

  final List<Value> values = new ArrayList<>();

  /** Values that earlier parts computed, and where they left them. */
  final Map<Value, Address> reloads = new HashMap<>();

  final List<Store> stores = new ArrayList<>();
}
