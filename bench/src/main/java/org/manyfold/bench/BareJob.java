package org.manyfold.bench;

import java.io.IOException;
import org.apache.spark.sql.SparkSession;

/** Writes one small table and reads it back. */
public final class BareJob {
  private BareJob() {}

  public static void main(String[] arguments) throws IOException {
    try (SparkSession spark =
        SparkSession.builder()
            .master("local[*]")
            .config("spark.ui.enabled", false)
            .config("spark.driver.host", "127.0.0.1")
            .getOrCreate()) {
      spark.range(100).write().parquet("table");
      spark.read().parquet("table").show();
    }
  }
}
