package org.manyfold.results;

import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.manyfold.stats.Moments;

/** The moments over realizations at each position of each averaged record. */
public final class Averages {
  private final SortedMap<Integer, List<Moments>> byRecord = new TreeMap<>();

  void add(int record, double[] values, int count) {
    List<Moments> positions = reaching(record, count);
    for (int position = 0; position < count; position++) {
      positions.get(position).add(values[position]);
    }
  }

  public void add(Averages other) {
    other.byRecord.forEach(
        (record, theirs) -> {
          List<Moments> positions = reaching(record, theirs.size());
          for (int position = 0; position < theirs.size(); position++) {
            positions.get(position).add(theirs.get(position));
          }
        });
  }

  private List<Moments> reaching(int record, int count) {
    List<Moments> positions = byRecord.computeIfAbsent(record, unused -> new ArrayList<>());
    while (positions.size() < count) {
      positions.add(new Moments());
    }
    return positions;
  }

  /** The positions that some realization has reached. */
  public List<Moments> of(int record) {
    return byRecord.getOrDefault(record, List.of());
  }

  void write(DataOutput out) throws IOException {
    out.writeInt(byRecord.size());
    for (Map.Entry<Integer, List<Moments>> record : byRecord.entrySet()) {
      out.writeInt(record.getKey());
      out.writeInt(record.getValue().size());
      for (Moments moments : record.getValue()) {
        moments.write(out);
      }
    }
  }

  void read(ByteBuffer in) {
    for (int records = in.getInt(); records > 0; records--) {
      List<Moments> positions = reaching(in.getInt(), 0);
      for (int left = in.getInt(); left > 0; left--) {
        positions.add(Moments.read(in));
      }
    }
  }
}
