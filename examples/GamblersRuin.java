import java.util.List;
import org.manyfold.api.Realization;
import org.manyfold.api.Simulation;

/** A gambler bets one coin at a time, until the stake is doubled or gone. */
public final class GamblersRuin implements Simulation {
  @Override
  public List<String> measures() {
    return List.of("bets");
  }

  @Override
  public List<String> outcomes() {
    return List.of("rich", "ruined");
  }

  @Override
  public void run(Realization realization) {
    double chance = realization.parameter("chance");
    double stake = realization.parameter("stake");
    double coins = stake;
    int bets = 0;
    while (coins > 0 && coins < 2 * stake) {
      coins += realization.random().nextDouble() < chance ? 1 : -1;
      bets++;
    }
    realization.measure("bets", bets);
    realization.outcome(coins > 0 ? "rich" : "ruined");
  }
}
