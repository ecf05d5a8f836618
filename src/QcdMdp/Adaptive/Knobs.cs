#pragma warning disable
namespace QcdMdp.Adaptive;
public static class K
{
    public static double Shortest = 2, Spacing = 2, PriorDemand = 0.3, Forget = 0.95, Eta = 0.5, Slope = 0.2, VarMemory = 30, VarPrior = 3, Phi0 = 1.3, Cv0 = 0.2, Clip = 4, Spread = 1, Stuck = 1,
        Blind = 10, ProbeGrow = 0.5, SeasonDoubt = 1.3, SeasonMemory = 20, Lead = 0.5, LeadVar = 1, Cap = 3, Probe = 2.5, Alarm = 8, Keep = 1, Mix = 0.5, Unc = 1, Stuck2 = 0, Trend = 0, Under = 0.1, Pool = 1.3, Tau = 0.0, Cens = 1, LeadPow=0.5;
}
