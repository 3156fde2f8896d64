import java.io.IOException;
import org.apache.spark.sql.SparkSession;
import org.manyfold.api.Manyfold;

/** Runs a study on one's own Spark session, and goes on with its tables. */
public final class OwnSession {
  private OwnSession() {}

  /** Takes the study file and the result folder. */
  public static void main(String[] arguments) throws IOException {
    try (SparkSession spark = SparkSession.builder().appName("ruin").getOrCreate()) {
      Manyfold.create().run(spark, arguments[0], "--out", arguments[1], "--class", "GamblersRuin");
      spark.read().parquet(arguments[1] + "/outcomes").where("outcome = 'rich'").show();
    }
  }
}
