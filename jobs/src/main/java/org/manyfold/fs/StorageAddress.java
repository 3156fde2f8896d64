package org.manyfold.fs;

import java.io.IOException;
import java.io.Serializable;
import java.util.Map;

/** What another JVM needs to open a folder. The settings may hold secrets. */
public record StorageAddress(String location, Map<String, String> settings)
    implements Serializable {
  public Storage open() throws IOException {
    return Storage.at(location, settings);
  }

  @Override
  public String toString() {
    return location;
  }
}
