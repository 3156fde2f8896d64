package org.manyfold.lanes;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** As much of a pass as goes into one method: values in order, and what it reads and writes. */
final class Part {
  final List<Value> values = new ArrayList<>();

  /** Values that earlier parts computed, and where they left them. */
  final Map<Value, Address> reloads = new LinkedHashMap<>();

  final Map<Address, Value> stores = new LinkedHashMap<>();
}
