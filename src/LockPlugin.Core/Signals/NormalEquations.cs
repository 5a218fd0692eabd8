namespace LockPlugin.Signals;

/// <summary>Solves the small systems of an iterated fit in place, where a matrix library would allocate.</summary>
internal static class NormalEquations
{
    /// <summary>
    /// Replaces the lower triangle of a positive definite matrix with its Cholesky factor, and the right-hand side
    /// with the solution. False if the matrix is singular.
    /// </summary>
    public static bool Solve(double[][] matrix, double[] right)
    {
        for (int i = 0; i < right.Length; i++)
        {
            double[] row = matrix[i];
            for (int j = 0; j <= i; j++)
            {
                double[] other = matrix[j];
                double rest = row[j];
                for (int k = 0; k < j; k++)
                {
                    rest -= row[k] * other[k];
                }

                row[j] = j < i ? rest / other[j] : Math.Sqrt(rest);
                right[i] = j < i ? right[i] - (row[j] * right[j]) : right[i] / row[i];
            }

            if (!(row[i] > 0))
            {
                return false;
            }
        }

        for (int i = right.Length - 1; i >= 0; i--)
        {
            right[i] /= matrix[i][i];
            for (int j = 0; j < i; j++)
            {
                right[j] -= matrix[i][j] * right[i];
            }
        }

        return true;
    }
}
